using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Search.Auto;

/// <summary>
/// The ε-constraint method, for any number of objectives. Each stage hands the gaps in the archive's front to solvers, until
/// all are known to be empty.
/// </summary>
internal sealed class EpsilonMethod : Method
{
    /// <summary>The subproblems of a stage where the cores are unknown. Those that cannot run at once wait their turn.</summary>
    private const int DefaultWidth = 8;

    /// <summary>A stage gets at least this part of the remaining budget, however many boxes wait.</summary>
    private const double LeastShare = 0.1;

    /// <summary>A box gets this many times its fair part: most need much less, and a hard one must not starve the rest.</summary>
    private const double FairShares = 2;

    public override string Name => "epsilon";

    public override string Summary => "Proves a front by the ε-constraint method, on CP-SAT or on the papers' MILPs.";

    public override IReadOnlyList<Parameter> Parameters => EpsilonSettings.Parameters;

    internal override ShopFeatures Supported => Formulations.Supported;

    internal override bool SearchesWaits => true;

    private protected override string? Refusal(RunSettings run)
    {
        if (!Engine.IsAvailable)
        {
            return "OR-Tools has no solvers for this platform. Use --algorithm exact.";
        }

        var settings = new EpsilonSettings(run);
        if (settings.Workers > 1 && (run.Time is null || settings.Engine.IsLinear))
        {
            return "more than one worker needs --solver cp-sat and --time, as the result is not reproducible. Leave workers out.";
        }

        try
        {
            _ = settings.Formulation;
            return null;
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }

    internal override Plan Next(RunSettings run, RunHistory history)
    {
        var settings = new EpsilonSettings(run);
        if (history.Stages.Count == 0 && settings.HasWarmStart)
        {
            return WarmUp.Plan(run);
        }

        var progress = new ProofProgress(run.Problem, history);
        var pending = progress.Pending;
        var goal = run.Problem.Goal;
        if (!goal.SeeksFront)
        {
            // A better value of an earlier criterion would make the later boxes needless.
            pending = [.. progress.Open.Intersect(pending).Take(1)];
        }

        if (pending.Count == 0 || history.IsBudgetSpent)
        {
            return progress.Conclude(settings.Engine.Name);
        }

        // The size limit holds for a stage's models together.
        var fitting = Math.Max(1, settings.MostTerms / settings.Formulation.Model.Terms);
        var width = (int)Math.Min(Math.Min(fitting, pending.Count), run.Islands ?? run.Cores ?? DefaultWidth);
        var workers = settings.Workers ?? Math.Max(1, (run.Cores ?? 1) / width);
        var subproblems = pending.Take(width).Select(box => new Subproblem(box, Criterion(run.Problem, box), workers));
        return new Stage([.. subproblems.Select(subproblem => subproblem.ToTask())])
        {
            IsSubproblems = true,
            BudgetShare = Math.Clamp(FairShares * width / pending.Count, LeastShare, 1),
        };
    }

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        task.Kind == Subproblem.Kind
            ? new BoxSearch(context, new EpsilonSettings(run), Subproblem.Of(task))
            : WarmUp.Create(task, context);

    /// <summary>
    /// For a front, the objective with the most values, so that ε steps through coarser ones. Else the box's last limit.
    /// </summary>
    private static int Criterion(Problem problem, long[] box) => problem.Goal.SeeksFront
        ? problem.Functions.Index().MaxBy(function => function.Item.Ceiling).Index
        : Math.Max(0, Array.FindLastIndex(box, limit => limit != Boxes.Unlimited));
}
