using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;

namespace OrleansSched.Search.Waiting;

/// <summary>
/// An island of the portfolio that goes on with waits. While its kernels work, the front holds only what they can match:
/// schedules with waits stand there at their earliest starts, and are put by until the second part.
/// </summary>
internal sealed class WaitingIsland(Workbench bench, SearchTask task) : Strategy
{
    private const string Suffix = ", then waits";
    private const double Whole = 1000;

    /// <summary>The length for which an epoch is planned.</summary>
    public const double EpochSeconds = 0.05;

    private readonly double handover = task.Arguments[^1] / Whole;
    private readonly Front putBy = new(bench.Problem.Goal);
    private Strategy? current;
    private bool isWaiting;

    /// <summary>A task of the portfolio, of whose budget the kernels keep a share.</summary>
    public static SearchTask Task(SearchTask plain, double share) =>
        plain with { Kind = plain.Kind + Suffix, Arguments = [.. plain.Arguments, (long)(share * Whole)] };

    public static bool Runs(SearchTask task) => task.Kind.EndsWith(Suffix, StringComparison.Ordinal);

    public override void Step(Effort effort)
    {
        if (!isWaiting && current is null)
        {
            PutBy([.. bench.Front.Solutions]);
        }

        if (!isWaiting && bench.Front.Solutions.Count + putBy.Solutions.Count > 0 && effort.Progress >= handover)
        {
            bench.Front.AddRange(putBy.Solutions);
            putBy.Reset([]);
            (isWaiting, current) = (true, null);
        }

        // Until there is a schedule, the kernels go on past their share.
        effort.Part = isWaiting ? (handover, 1) : (0, effort.Progress < handover ? handover : 1);
        (current ??= Create()).Step(effort);
        effort.Part = (0, 1);
    }

    public override void Welcome(IReadOnlyList<Solution> immigrants)
    {
        if (!isWaiting)
        {
            PutBy(immigrants);
        }

        current?.Welcome(immigrants);
    }

    public override void Persist(Tape tape)
    {
        tape.Sync(ref isWaiting);
        List<Solution> solutions = [.. putBy.Solutions];
        tape.Sync(solutions);
        putBy.Reset(solutions);
        if (tape.Pass(current is null ? 0 : 1) == 1)
        {
            (current ??= Create()).Persist(tape);
        }
    }

    private Strategy Create()
    {
        if (!isWaiting)
        {
            return Portfolio.Create(task with { Kind = task.Kind[..^Suffix.Length] }, bench);
        }

        var rate = task.EpochEvaluations / task.Share / (EpochSeconds * Timetable.OperationsPerSecond);
        var place = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        Strategy Chain(double until) => new Chain(new WaitingLandscape(bench, place, rate), until);
        Strategy Fill() => new WaitingFill(bench, rate);

        // The more of the front is the kernels' work, the less a chain can add to it, and the more filling can.
        var filling = 0.8 - (0.5 * handover * handover);
        return task.Share < 1 ? Fill()
            : !bench.Problem.Goal.SeeksFront ? Chain(1)
            : new Relay((() => new LeaningPass(bench, rate), 0.3), (() => Chain(filling), filling), (Fill, 1));
    }

    private void PutBy(IReadOnlyList<Solution> solutions)
    {
        var waiting = solutions.Where(solution => solution.Schedule.Starts is not null && bench.Front.Holds(solution)).ToList();
        if (waiting.Count > 0)
        {
            putBy.AddRange(waiting);
            bench.Front.Reset(bench.Front.Solutions.Except(waiting));
            bench.Front.AddRange(waiting.Select(solution => bench.Problem.Evaluate(solution.Schedule with { Starts = null })));
        }
    }
}
