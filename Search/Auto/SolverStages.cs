using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Search.Auto;

/// <summary>The rounds of <c>epsilon</c> with which <c>auto</c> tries to prove the front of its first stage.</summary>
internal static class SolverStages
{
    /// <summary>Each point takes a solver some calls, and more than these seldom end in seconds.</summary>
    private const int MostPoints = 150;

    /// <summary>The most of the remaining budget for one round of subproblems. One that needs more ends the try.</summary>
    private const double RoundShare = 0.3;

    private static readonly EpsilonMethod Epsilon = new();

    public static RunSettings Settings(RunSettings run) => run with { Parameters = new(Epsilon.Parameters) };

    /// <summary>The next round, or the proof; null if there is no hope of one.</summary>
    public static Plan? Next(RunSettings run, RunHistory history)
    {
        var settings = Settings(run);
        var isOnTrack = history.Front.Count <= MostPoints
            && history.Stages.Skip(1).SelectMany(stage => stage).All(report => report.Findings is [(long)Ending.Finished, ..]);
        if (!isOnTrack || Epsilon.WhyRefuses(settings) is not null)
        {
            return null;
        }

        return Epsilon.Next(settings, history) switch
        {
            Stage round => round with { BudgetShare = RoundShare },
            EndOfRun { IsProved: true } proved => proved,
            _ => null,
        };
    }
}
