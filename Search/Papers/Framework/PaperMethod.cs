using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>A published method. One island is the paper's method; several are copies of it on a ring.</summary>
internal abstract class PaperMethod : Method
{
    /// <summary>Not from any of the papers. Few migrants, seldom and to one neighbour, keep the copies diverse.</summary>
    protected static readonly Migration Ring = new(Topology.Ring, Interval: 5, Migrants: 3, MigrantSelection.Best);

    public override bool StopsByItself => true;

    /// <summary>What an instance must have. Each gives the reason for a refusal, or null.</summary>
    public IReadOnlyList<Func<Problem, string?>> Requirements { get; init; } = [];

    internal override ShopFeatures Supported => LineShop.Supported & ~ShopFeatures.PinnedStarts;

    /// <summary>If not, every machine runs at its top speed.</summary>
    protected virtual bool ChoosesSpeeds => false;

    /// <summary>What an evaluation costs besides timing the schedule, in units of timing one operation.</summary>
    protected virtual int Overhead => 100;

    private protected override string? Refusal(RunSettings run) =>
        Requirements.Select(requirement => requirement(run.Problem)).FirstOrDefault(reason => reason is not null);

    internal override Plan Next(RunSettings run, RunHistory history)
    {
        if (history.Stages.Count == 0)
        {
            return new Stage([.. Enumerable.Repeat(NewTask(Name, run), Islands(run))]) { Migration = Ring };
        }

        return ChoosesSpeeds || !run.Problem.Shop.HasSpeedChoice
            ? EndOfRun.Unproved
            : new EndOfRun(false, [$"{Name} does not choose speeds, so every job runs at the top speed."]);
    }

    protected virtual int Islands(RunSettings run) => run.Islands ?? 1;

    protected SearchTask NewTask(string kind, RunSettings run)
    {
        // Longer epochs cost fewer messages; shorter ones report and migrate sooner.
        const long OperationsInAnEpoch = 10_000_000;
        var shop = run.Problem.LineShop;
        return new SearchTask(kind, 1 + (OperationsInAnEpoch / (((long)shop.JobCount * shop.StageCount) + Overhead)));
    }
}
