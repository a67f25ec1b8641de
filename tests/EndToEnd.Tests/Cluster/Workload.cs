using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

/// <summary>A run under a budget in evaluations, whose front no failure may change.</summary>
/// <param name="shop">The instance.</param>
/// <param name="evaluations">The first budget.</param>
/// <param name="leastFront">Its front is at least so large, so that a comparison says something.</param>
public sealed class Workload(Instance shop, long evaluations, int leastFront)
{
    private readonly Dictionary<long, Result> local = [];

    public Instance Shop => shop;

    /// <summary>A few seconds of search, so that there is a middle in which to strike. A fast machine makes it longer.</summary>
    public SolveOptions Options { get; set; } = new() { Evaluations = evaluations, Islands = 6, Seed = 7 };

    /// <summary>Asserts that a result has the very schedules that a local solve finds.</summary>
    public async Task AssertSameAsLocal(Result result, SolveOptions? options = null)
    {
        options ??= Options;
        if (!local.TryGetValue(options.Evaluations!.Value, out var expected))
        {
            await using var node = await LocalNode.StartAsync();
            expected = await new OrleansScheduler(node.Grains).SolveAsync(shop, options);
            local[options.Evaluations.Value] = expected;
        }

        Assert.InRange(expected.Front.Count, leastFront, int.MaxValue);
        Assert.Equal(Cases.Points(expected), Cases.Points(result));
        Assert.Equal(expected.Front.Select(entry => entry.Sequences), result.Front.Select(entry => entry.Sequences));
        Assert.Equal(expected.Front.Select(entry => entry.Steps), result.Front.Select(entry => entry.Steps));
        Assert.Equal(expected.Front.Select(entry => entry.Starts), result.Front.Select(entry => entry.Starts));
        Assert.Equal((expected.Evaluations, 0), (result.Evaluations, result.Notes.Count));
    }
}
