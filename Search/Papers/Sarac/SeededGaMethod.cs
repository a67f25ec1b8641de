using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Dhingra and Chandna's four hybrid GAs, as Saraç and Bilgiçer describe them in section 3.1.</summary>
internal sealed class SeededGaMethod : FlowGaMethod
{
    private static readonly OrderedDictionary<string, Func<LineShop, Rng, int[]>> Rules = new()
    {
        ["edd"] = DispatchRules.EarliestDueDate,
        ["ldd"] = DispatchRules.LatestDueDate,
        ["epdd"] = DispatchRules.LeastWorkAndDueDate,
        ["lpdd"] = DispatchRules.MostWorkAndDueDate,
    };

    private static readonly Parameter Rule = Setting.Word("rule", "edd", "The rule that gives one founder.", Rules.Keys);

    public SeededGaMethod()
        : base(FlowTuning.Binary, FlowTuning.TwoPoint, "swap") => Requirements = [Preconditions.OneOrder, Preconditions.DueDates];

    public override string Name => "hga";

    public override string Summary => "A GA seeded by a due-date rule (Dhingra, Chandna; as run by Saraç, Bilgiçer).";

    public override IReadOnlyList<Parameter> Parameters => [Rule, .. base.Parameters];

    protected override Func<LineShop, Rng, int[]>[] Seeds(RunSettings run) => [Rules[run.Text(Rule)]];
}
