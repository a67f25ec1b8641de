namespace OrleansSched.Tests;

public sealed class ServerCommandTests(Server node) : IClassFixture<Server>, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string[] server = ["--server", node.Address.ToString()];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Solve_and_compare_give_the_same_on_a_server_as_locally()
    {
        var file = scratch.Write("power.json", Generators.Power(40));
        string[] solve =
            ["solve", file, "--algorithm", "egop", "--param", "population=20", "--evaluations", "5000", "--out", "-"];
        Assert.Equal(
            Cases.Points((await Osched.Run(solve)).Result), Cases.Points((await Osched.Run([.. solve, .. server])).Result));

        async Task<IEnumerable<string>> Compare(string folder, string[] where)
        {
            string[] compare = ["compare", file, "--algorithms", "egop,random", "--seeds", "2", "--evaluations", "3000"];
            Assert.Equal(0, (await Osched.Run([.. compare, "--runs", scratch[folder], .. where])).ExitCode);
            return Directory.GetFiles(scratch[folder], "*.json").Order().SelectMany(path => Cases.Points(ResultJson.Load(path)));
        }

        var local = (await Compare("here", [])).ToList();
        Assert.NotEmpty(local);
        Assert.Equal(local, await Compare("there", server));
    }

    [Fact]
    public async Task A_detached_run_is_listed_cancelled_fetched_and_deleted()
    {
        var shop = Generators.Flow(40, 3);
        var id =
            (await Osched.Run(["solve", scratch.Write("shop.json", shop), "--time", "600", "--detach", .. server])).Output.Trim();
        Assert.Matches($"{id}.*running", (await Osched.Run(["runs", .. server])).Output);
        var watching = Osched.Run(["watch", id, "--out", "-", .. server]);
        Assert.Contains("cancelled", (await Osched.Run(["cancel", id, .. server])).Output);

        var result = await Osched.Run(["result", id, "--out", "-", .. server]);
        Assert.Equal(result.Output, (await watching).Output);
        Assert.Empty(ResultCheck.Faults(shop, result.Result));
        Assert.Equal(0, (await Osched.Run(["delete", id, .. server])).ExitCode);
        var gone = await Osched.Run(["result", id, .. server]);
        Assert.Equal((2, $"osched: There is no run {id}."), (gone.ExitCode, gone.Error.Trim()));
    }
}
