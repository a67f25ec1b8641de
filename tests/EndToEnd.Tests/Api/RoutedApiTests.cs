using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Tests;

/// <summary>Routed shops through the SDK and through plain HTTP.</summary>
public sealed class RoutedApiTests(Server server) : IClassFixture<Server>
{
    private static readonly SolveOptions Brief = new() { Evaluations = 20_000, Islands = 2 };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_plant_has_one_front_over_http_and_over_Orleans_and_a_start_from_it_loses_nothing()
    {
        var plant = Generators.Plant(15, 6);
        var scheduler = server.Scheduler(overHttp: true);
        var id = await scheduler.SubmitAsync(plant, Brief, Token);
        var first = await scheduler.AttachAsync(id, null, Token);
        var direct = await server.Scheduler(overHttp: false).SolveAsync(plant, Brief, null, Token);
        Assert.Empty(ResultCheck.Faults(await scheduler.GetInstanceAsync(id, Token), first));
        Assert.Equal(Cases.Points(direct), Cases.Points(first));

        var again = await scheduler.SolveAsync(
            plant, Brief with { Seed = 2, Evaluations = 100, StartFrom = Replanning.Align(plant, first) }, null, Token);
        Assert.All(first.Front, old => Assert.Contains(
            again.Front, entry => plant.Objectives.All(objective => entry.Objectives[objective] <= old.Objectives[objective])));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Deadlines_are_kept_refused_or_reported(bool overHttp)
    {
        var scheduler = server.Scheduler(overHttp);
        Assert.Equal(["11"], Cases.Points(await Solve(deadline: 11)));
        Assert.Contains("jobs[0].deadline", (await Assert.ThrowsAsync<InputException>(() => Solve(deadline: 6))).Message);
        Assert.Matches(RoutedShops.Conflict, (await Assert.ThrowsAsync<RunFailedException>(() => Solve(deadline: 8))).Message);

        Task<Result> Solve(decimal deadline) => scheduler.SolveAsync(RoutedShops.TwoOrders(deadline), Brief, null, Token);
    }

    [Fact]
    public async Task A_posted_route_comes_back_with_its_steps()
    {
        var instance = Encoding.UTF8.GetString(InstanceJsonWriter.ToBytes(RoutedShops.TwoOrders(deadline: 11)));
        var body = $$"""{ "instance": {{instance}}, "options": { "evaluations": 1000, "islands": 1 } }""";
        var response = await server.Http.PostAsync("api/runs", new StringContent(body), Token);
        Assert.Equal(HttpStatusCode.Created, response.StatusCode);

        var id = (string)(await response.Content.ReadFromJsonAsync<JsonNode>(Token))!["id"]!;
        await server.Scheduler(overHttp: true).AttachAsync(id, null, Token);
        var result = (await server.Http.GetFromJsonAsync<JsonNode>($"api/runs/{id}/result", Token))!;
        Assert.Equal("[[0,0],[1,1]]", result["front"]![0]!["steps"]!.ToJsonString());
        Assert.Equal(["1", "1", "2", "2"], result["schedule"]!.AsArray().Select(operation => (string)operation!["step"]!));
    }
}
