using System.Net;
using OrleansSched.Client;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

public sealed class TokenTests(GuardedServer server) : IClassFixture<GuardedServer>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("/")]
    [InlineData("/api/runs")]
    [InlineData("/openapi.json")]
    [InlineData("/metrics")]
    [InlineData("/orleans/")]
    [InlineData("/orleans/DashboardCounters")]
    public async Task The_token_guards(string route)
    {
        Assert.Equal(HttpStatusCode.Unauthorized, (await Get(route)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Get(route, ("Authorization", $"Bearer {server.Token}x"))).StatusCode);
        Assert.Equal("/signin", $"{(await Get(route, ("Accept", "text/html"))).Headers.Location}");
        Assert.Equal(HttpStatusCode.OK, (await Get(route, ("Authorization", $"Bearer {server.Token}"))).StatusCode);
    }

    [Theory]
    [InlineData("/healthz")]
    [InlineData("/readyz")]
    [InlineData("/signin")]
    public async Task The_token_does_not_guard(string route) => Assert.Equal(HttpStatusCode.OK, (await Get(route)).StatusCode);

    [Fact]
    public async Task A_sign_in_gives_a_cookie_that_is_not_the_token_and_cannot_be_prolonged()
    {
        Assert.False((await SignIn("guess")).Headers.Contains("Set-Cookie"));
        var header = (await SignIn(server.Token)).Headers.GetValues("Set-Cookie").Single();
        Assert.Contains("samesite=strict; httponly", header);
        Assert.DoesNotContain(server.Token, header);

        var cookie = header.Split(';')[0];
        Assert.Equal(HttpStatusCode.OK, (await Get("/api/runs", ("Cookie", cookie))).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Get("/api/runs", ("Cookie", cookie.Replace("=", "=1")))).StatusCode);
        Assert.Equal(
            HttpStatusCode.Forbidden, (await Get("/api/runs", ("Cookie", cookie), ("Origin", "http://pages.example")))
                .StatusCode);

        Task<HttpResponseMessage> SignIn(string typed) =>
            server.Http.PostAsync("/signin", new FormUrlEncodedContent([new("token", typed)]), Token);
    }

    [Fact]
    public async Task The_SDK_says_what_is_missing()
    {
        using var stranger = new HttpScheduler(server.Address);
        var refusal = await Assert.ThrowsAsync<SchedulerUnavailableException>(() => stranger.ListAsync(cancellationToken: Token));
        Assert.Contains("OSCHED_TOKEN", refusal.Message);
        Assert.Empty((await server.Scheduler(overHttp: true).ListAsync(cancellationToken: Token)).Runs);
    }

    /// <summary>Only the options are checked here; nothing listens.</summary>
    [Theory]
    [InlineData("http://0.0.0.0:5480")]
    [InlineData("http://*:5480")]
    [InlineData("http://127.0.0.1:5480;http://192.0.2.1:5480")]
    public void An_address_beyond_loopback_needs_a_token(string urls)
    {
        Assert.Contains("OSCHED_TOKEN", Assert.Throws<InputException>(new ServerOptions { Urls = urls }.Check).Message);
        Assert.NotEmpty(new ServerOptions { Urls = urls, Token = "secret" }.Check());
    }

    private async Task<HttpResponseMessage> Get(string route, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, route);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return await server.Http.SendAsync(request, Token);
    }
}
