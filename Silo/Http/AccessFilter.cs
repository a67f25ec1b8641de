using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace OrleansSched.Silo;

/// <summary>
/// Decides who gets in. With a token, that is whoever shows it, or the cookie of a sign-in. Without one the node listens on
/// loopback, but a browser there could still be made to call it: by a foreign page, which the Origin header gives away, or
/// through a foreign name that resolves to loopback, which the Host header does.
/// </summary>
internal sealed class AccessFilter(string? token)
{
    public const string HealthPath = "/healthz";
    public const string ReadinessPath = "/readyz";
    public const string SignInPath = "/signin";

    private const string Cookie = "osched";
    private const string Bearer = "Bearer ";
    private const string PagePolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'";

    private static readonly TimeSpan SignInTime = TimeSpan.FromDays(7);

    public bool HasToken => token is not null;

    public Task Guard(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        if (!request.Path.StartsWithSegments(HttpApi.DashboardPath))
        {
            headers.ContentSecurityPolicy = PagePolicy;
        }

        if ((!HasToken && !IsLoopback(request.Host.Host)) || !request.Headers.Origin.All(origin => IsOwn(origin, request)))
        {
            return Problems.Of(StatusCodes.Status403Forbidden, "This node does not answer a foreign page or a foreign host name.")
                .ExecuteAsync(context);
        }

        if (!HasToken || request.Path.Value is HealthPath or ReadinessPath or SignInPath || IsSignedIn(request))
        {
            return next(context);
        }

        if (HttpMethods.IsGet(request.Method)
            && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            return Results.Redirect(SignInPath).ExecuteAsync(context);
        }

        headers.WWWAuthenticate = "Bearer";
        var fault = request.Headers.Authorization.Count > 0 ? "This is not the node's token." : "This node needs its token.";
        return Problems.Of(StatusCodes.Status401Unauthorized, $"{fault} Set {ServerOptions.TokenVariable} to it.")
            .ExecuteAsync(context);
    }

    /// <summary>
    /// Gives the browser a cookie if it has typed the token. The cookie is an expiry that the token signs, so every node of a
    /// cluster accepts it, and a new token ends it.
    /// </summary>
    public bool SignIn(HttpContext context, string typed)
    {
        if (token is null || !Same(typed, token))
        {
            return false;
        }

        var options = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Secure = context.Request.IsHttps
                || context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
            MaxAge = SignInTime,
        };
        context.Response.Cookies.Append(Cookie, Pass((DateTimeOffset.UtcNow + SignInTime).ToUnixTimeSeconds()), options);
        return true;
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Behind a proxy that ends TLS, the page's scheme is https while the request's is not.</summary>
    private static bool IsOwn(string? origin, HttpRequest request) =>
        origin == $"{request.Scheme}://{request.Host}" || origin == $"https://{request.Host}";

    /// <summary>Takes the same time whatever the texts have in common, their length included.</summary>
    private static bool Same(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(a)), SHA256.HashData(Encoding.UTF8.GetBytes(b)));

    private bool IsSignedIn(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? Same(header[Bearer.Length..].Trim(), token!)
            : request.Cookies[Cookie] is { } pass
                && long.TryParse(pass.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
                && expiry > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
                && Same(pass, Pass(expiry));

    private string Pass(long expiry)
    {
        var text = expiry.ToString(CultureInfo.InvariantCulture);
        return $"{text}.{Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token!), Encoding.UTF8.GetBytes(text)))}";
    }
}
