namespace OrleansSched.Tests;

/// <summary>The tests that need PostgreSQL share one server, and run one at a time, because one of them crashes it.</summary>
[CollectionDefinition]
public sealed class ClusterFixture : ICollectionFixture<ClusterFixture>, IAsyncDisposable
{
    public static readonly Instance Shop = Generators.Flow(40, 5);

    public Workload Flow { get; } = new(Shop, evaluations: 20_000_000, leastFront: 11);

    public Workload Plant { get; } = new(Generators.Plant(40, 6), evaluations: 200_000, leastFront: 3);

    internal PostgresServer Postgres { get; } = new();

    public Task<string> NewDatabase()
    {
        const string Missing = "PostgreSQL is not installed (there is no initdb), so the cluster tests cannot run.";
        Assert.False(PostgresServer.Programs is null && Environment.GetEnvironmentVariable("OSCHED_REQUIRE_ALL") == "1", Missing);
        Assert.SkipWhen(PostgresServer.Programs is null, Missing);
        return Postgres.NewDatabase();
    }

    public ValueTask DisposeAsync() => Postgres.DisposeAsync();
}
