using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Saraç and Bilgiçer, section 3.3.</summary>
internal sealed class FlowNsga2Method : FlowMethod
{
    private static readonly Parameter Crowding =
        Setting.Word("crowding", "dynamic", "The crowding distance.", "dynamic", "classic");
    private static readonly Parameter Seeding = Setting.Word("seeding", "on", "Whether three rules give founders.", "on", "off");

    public override string Name => "nsga2";

    public override string Summary => "NSGA-II with dynamic crowding, seeded by sst, edd and atcs (Saraç, Bilgiçer).";

    public override IReadOnlyList<Parameter> Parameters => [.. base.Parameters, Crowding, Seeding];

    /// <summary>Non-dominated sorting and crowding distances.</summary>
    protected override int Overhead => 400;

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        Func<LineShop, Rng, int[]>[] seeds = run.Text(Seeding) == "on"
            ? [DispatchRules.EarliestDueDate, DispatchRules.ShortestSetup, ApparentTardinessCost.Order]
            : [];
        return new Nsga2(context, NewBreeding(run, context, FlowTuning.OfNsga2(context.LineShop), seeds))
        {
            Crowding = run.Text(Crowding) == "dynamic" ? CrowdingDistance.Dynamic : CrowdingDistance.Classic,
        };
    }
}
