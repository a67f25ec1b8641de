using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

/// <summary>The tests that need PostgreSQL share one server, and run one at a time, because one of them crashes it.</summary>
[CollectionDefinition]
public sealed class ClusterFixture : ICollectionFixture<ClusterFixture>, IAsyncDisposable
{
    public static readonly Instance Shop = Generators.Flow(40, 5);

    /// <summary>Some seconds of search, so that there is a middle in which to strike.</summary>
    public static readonly SolveOptions Options = new() { Evaluations = 50_000_000, Islands = 6, Seed = 7 };

    private readonly Lazy<Task<Result>> local = new(async () =>
    {
        await using var node = await LocalNode.StartAsync();
        return await new OrleansScheduler(node.Grains).SolveAsync(Shop, Options);
    });

    internal PostgresServer Postgres { get; } = new();

    public Task<string> NewDatabase()
    {
        const string Missing = "PostgreSQL is not installed (there is no initdb), so the cluster tests cannot run.";
        Assert.False(PostgresServer.Programs is null && Environment.GetEnvironmentVariable("OSCHED_REQUIRE_ALL") == "1", Missing);
        Assert.SkipWhen(PostgresServer.Programs is null, Missing);
        return Postgres.NewDatabase();
    }

    /// <summary>Asserts that a result has the very schedules that a local solve finds.</summary>
    public async Task AssertSameAsLocal(Result result)
    {
        var expected = await local.Value;
        Assert.True(expected.Front.Count > 10);
        Assert.Equal(Cases.Points(expected), Cases.Points(result));
        Assert.Equal(expected.Front.Select(entry => entry.Sequences), result.Front.Select(entry => entry.Sequences));
        Assert.Equal((expected.Evaluations, 0), (result.Evaluations, result.Notes.Count));
    }

    public ValueTask DisposeAsync() => Postgres.DisposeAsync();
}
