using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Auto;

/// <summary>
/// An island of the portfolio that goes on with waits. While its kernels work, the front holds only what they can match:
/// schedules with waits stand there at their earliest starts, and are deferred until the second part.
/// </summary>
internal sealed class WaitingIsland(SearchContext context, SearchTask task) : Strategy
{
    private const string Suffix = ", then waits";

    /// <summary>A task's arguments are whole numbers, so a share travels in thousandths.</summary>
    private const double Whole = 1000;

    /// <summary>The share of the second part after which right shifts hand over, so that most is left for the chain.</summary>
    private const double RightShiftUntil = 0.3;

    /// <summary>The chain hands over to Pareto local search at the share ChainUntil − ChainCut · handover².</summary>
    private const double ChainUntil = 0.8, ChainCut = 0.5;

    /// <summary>The length for which an epoch is planned.</summary>
    public const double EpochSeconds = 0.05;

    private readonly double handover = task.Arguments[^1] / Whole;
    private readonly Front deferred = new(context.Problem.Goal);
    private Strategy? current;
    private bool isWaiting;

    /// <summary>A task of the portfolio, of whose budget the kernels keep a share.</summary>
    public static SearchTask Task(SearchTask plain, double share) =>
        plain with { Kind = plain.Kind + Suffix, Arguments = [.. plain.Arguments, (long)(share * Whole)] };

    public static bool Runs(SearchTask task) => task.Kind.EndsWith(Suffix, StringComparison.Ordinal);

    public override void Step(EpochBudget budget)
    {
        if (!isWaiting && current is null)
        {
            Defer([.. context.Front.Solutions]);
        }

        if (!isWaiting && context.Front.Solutions.Count + deferred.Solutions.Count > 0 && budget.Progress >= handover)
        {
            context.Front.AddRange(deferred.Solutions);
            deferred.Reset([]);
            isWaiting = true;
            current = null;
        }

        // Until there is a schedule, the kernels go on past their share.
        budget.Part = isWaiting ? (handover, 1) : (0, budget.Progress < handover ? handover : 1);
        current ??= Create();
        current.Step(budget);
        budget.Part = (0, 1);
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (!isWaiting)
        {
            Defer(immigrants);
        }

        current?.ReceiveMigrants(immigrants);
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref isWaiting);
        List<Solution> solutions = [.. deferred.Solutions];
        serializer.Sync(solutions);
        deferred.Reset(solutions);
        if (serializer.Pass(current is null ? 0 : 1) == 1)
        {
            current ??= Create();
            current.Persist(serializer);
        }
    }

    private Strategy Create()
    {
        if (!isWaiting)
        {
            return Portfolio.Create(task with { Kind = task.Kind[..^Suffix.Length] }, context);
        }

        var rate = task.EpochEvaluations / task.Share / (EpochSeconds * IncrementalSchedule.OperationsPerSecond);
        var place = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        Strategy Chain(double until) => new AnnealingChain(new WaitingAnnealing(context, place, rate, TypicalChanges), until);
        Strategy Fill() => new ParetoLocalSearch(context, new WaitingNeighbourhood(context, rate));
        double[] TypicalChanges(Schedule schedule, EpochBudget budget) => MoveSampling.TypicalChanges(context, schedule, budget);

        // The more of the front is the kernels' work, the less a chain can add to it, and the more filling can.
        var filling = ChainUntil - (ChainCut * handover * handover);
        if (task.Share < 1)
        {
            return Fill();
        }

        return context.Problem.Goal.SeeksFront
            ? new SequentialStrategy(
                (() => new RightShiftPass(context, rate), RightShiftUntil), (() => Chain(filling), filling), (Fill, 1))
            : Chain(1);
    }

    private void Defer(IReadOnlyList<Solution> solutions)
    {
        var waiting = solutions.Where(solution => solution.Schedule.Starts is not null && context.Front.Holds(solution)).ToList();
        if (waiting.Count > 0)
        {
            deferred.AddRange(waiting);
            context.Front.Reset(context.Front.Solutions.Except(waiting));
            var leftShifted = waiting.Select(solution => solution.Schedule with { Starts = null });
            context.Front.AddRange(leftShifted.Select(context.Problem.Evaluate));
        }
    }
}
