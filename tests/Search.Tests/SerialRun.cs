using OrleansSched.Search;
using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

/// <summary>A <see cref="SoloRun"/> in which every claim must hold.</summary>
internal sealed record SerialRun(IReadOnlyList<Solution> Front, bool IsProved, IReadOnlyList<string> Notes, long Evaluations)
{
    /// <summary>
    /// With <paramref name="restartEveryEpoch"/>, each epoch runs on a new search that was restored from the last one's state.
    /// </summary>
    public static SerialRun Of(
        string algorithm,
        Problem problem,
        long? evaluations,
        long seed = 1,
        int? islands = null,
        Dictionary<string, string>? parameters = null,
        bool restartEveryEpoch = false)
    {
        var method = Methods.Named(algorithm);
        var run = new RunSettings(
            problem, seed, new ParameterValues(method.Parameters, parameters))
        { Evaluations = evaluations, Islands = islands };
        Assert.Null(method.WhyRefuses(run));
        var solo = new SoloRun(method, run)
        {
            AfterEpoch = (search, start) => restartEveryEpoch ? Restarted(search, start) : search,
        };
        var outcome = solo.Finish();
        Assert.False(outcome.IsMispriced);
        foreach (var found in outcome.Proved is null ? [] : outcome.Found)
        {
            Assert.Contains(outcome.Proved!, proved => problem.Goal.Covers(proved.Values, found.Values));
        }

        var isProved = outcome.Proved is not null || outcome.Conclusion.IsProved;
        return new(outcome.Proved ?? outcome.Found, isProved, outcome.Conclusion.Notes, solo.Evaluations);
    }

    public static ResumableSearch Finish(
        Problem problem, Func<ResumableSearch> start, Budget budget, long epoch, Front archive, bool restart)
    {
        for (var search = start(); ; search = restart ? Restarted(search, start) : search)
        {
            foreach (var found in search.Advance(budget, epoch))
            {
                Assert.Equal(problem.Evaluate(found.Schedule).Values, found.Values);
                archive.Add(found);
            }

            if (search.Outcome is not null || budget.Progress(search.Evaluations) >= 1)
            {
                return search;
            }
        }
    }

    private static ResumableSearch Restarted(ResumableSearch search, Func<ResumableSearch> start)
    {
        var restored = start();
        restored.Restore(search.Save());
        return restored;
    }
}
