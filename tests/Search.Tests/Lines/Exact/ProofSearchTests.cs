using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

public sealed class ProofSearchTests
{
    [Theory]
    [InlineData("power-12")]
    [InlineData("flow-8x5")]
    public void A_restored_proof_goes_on_exactly_as_the_original_whatever_it_received(string name)
    {
        var problem = Cases.Problem(name);
        var immigrants = SerialRun.Of("exact", problem, 50_000_000, islands: 1).Front;
        var original = Epochs(problem, immigrants, restores: false);
        Assert.Equal(original, Epochs(problem, immigrants, restores: true));
        Assert.NotEqual(original, Epochs(problem, [], restores: false));
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_table()
    {
        var search = Start(new Problem(Generators.Breaks(24, 3)));
        search.Advance(Budget.Open, 500_000, cancellation: TestContext.Current.CancellationToken);
        Assert.Null(search.Outcome);
        Assert.InRange(search.Save().Length, 1, 100);
    }

    [Theory]
    [MemberData(nameof(Cases.WithoutWaiting), MemberType = typeof(Cases))]
    public void Each_known_case_is_thought_provable_in_the_default_time(string name) =>
        Assert.True(IsLikely(Cases.Instance(name)));

    [Fact]
    public void Large_instances_and_those_that_may_wait_are_not_thought_provable() => Assert.DoesNotContain(
        [Generators.Flow(25, 10), Generators.Breaks(40, 3), Generators.Earliness(250), Cases.Instance("tarakci-6-waiting")],
            IsLikely);

    private static bool IsLikely(Instance instance) => ExactSearches.IsLikelyToFinish(
        new RunSettings(new Problem(instance), 1, new ParameterValues([])) { Time = TimeSpan.FromSeconds(10) });

    private static ResumableSearch Start(Problem problem)
    {
        var context = new SearchContext(problem, new Rng(1, 0));
        return new ResumableSearch(context, ExactSearches.Create(context));
    }

    /// <summary>What each epoch spent and found, with one immigrant arriving after each.</summary>
    private static List<string> Epochs(Problem problem, IReadOnlyList<Solution> immigrants, bool restores)
    {
        var search = Start(problem);
        var epochs = new List<string>();
        while (true)
        {
            var found = search.Advance(Budget.Open, 3_000, cancellation: TestContext.Current.CancellationToken);
            epochs.Add($"{search.Evaluations}: {string.Join(", ", Cases.Points(problem, found))}");
            if (search.Outcome is not null)
            {
                return epochs;
            }

            if (restores)
            {
                var state = search.Save();
                search = Start(problem);
                search.Restore(state);
            }

            search.ReceiveMigrants([.. immigrants.Skip(epochs.Count - 1).Take(1)]);
        }
    }
}
