using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>Moves that keep the sequences and change when operations run, for objectives that gain from waiting.</summary>
internal sealed class TimeMoves(ScheduleGraph graph, Rng rng)
{
    /// <summary>The most operations that one move delays.</summary>
    private const int LongestRun = 12;

    private readonly GraphTables tables = graph.Tables;
    private readonly MachineSequences sequences = graph.Sequences;
    private readonly NodeTimes[] times = graph.Timing.Times;
    private readonly Breakpoints breakpoints = Breakpoints.Of(graph.Criteria.Problem);

    private enum Kind
    {
        Release,
        RightShift,
        ToDueDate,
        ToOpening,
        ToClosing,
        ForShutdown,
        Random,
    }

    /// <summary>Holds an operation until a breakpoint of the cost or a random time, or lets it go.</summary>
    public void Propose(int operation)
    {
        ref readonly var node = ref sequences[operation];
        ref readonly var timed = ref times[operation];
        switch ((Kind)rng.Next((int)Kind.Random + 1))
        {
            case Kind.Release:
                sequences.SetHold(HeadOfBlock(operation), 0);
                break;
            case Kind.RightShift when sequences.IsOperation(node.Next):
                EndBy(operation, Math.Min(times[node.Next].Begin, NeededByJob(operation)), keepsJobs: true);
                break;
            case Kind.ToDueDate when tables.Shop.Due(tables.Arcs[operation].Job) is { } due:
                EndBy(tables.Operations.Last(tables.Arcs[operation].Job), due, keepsJobs: false);
                break;
            case Kind.ToOpening:
                BeginAt(operation, Near(breakpoints.Openings(node.Machine), timed.Begin));
                break;
            case Kind.ToClosing:
                EndBy(operation, Near(breakpoints.Closings(node.Machine), timed.End), keepsJobs: rng.Chance(0.5));
                break;
            case Kind.ForShutdown when ShutdownTime(node.Machine) < breakpoints.Latest:
                BeginAt(operation, times[node.Previous].End + ShutdownTime(node.Machine));
                break;
            default:
                operation = rng.Chance(0.5) ? HeadOfBlock(operation) : operation;
                BeginAt(operation, times[operation].Begin + Stray());
                break;
        }
    }

    /// <summary>
    /// Delays every operation as far as that moves no other and no job's completion, or up to its due date where earliness
    /// counts. That closes gaps at no cost in lateness.
    /// </summary>
    public void RightShiftAll()
    {
        var countsEarliness = graph.Criteria.Problem.Functions
            .Any(function => function is CompletionObjective { IsRegular: false });
        for (var position = tables.Count - 1; position >= 0; position--)
        {
            var operation = graph.List.Order[position];
            var next = sequences[operation].Next;
            var room = Math.Min(NeededByJob(operation), sequences.IsOperation(next) ? BeginOf(next) : long.MaxValue);
            if (tables.Arcs[operation].IsLast)
            {
                room = Math.Min(room, countsEarliness ? tables.Shop.Due(tables.Arcs[operation].Job) ?? 0 : 0);
            }

            if (room > times[operation].End && (countsEarliness || sequences.IsOperation(next)))
            {
                Hold(operation, LatestBegin(operation, room));
            }
        }
    }

    private long ShutdownTime(int machine) => graph.Criteria.Problem.Functions.Any(function => function.CountsEnergy)
        ? tables.Shop.Energy.Machines[machine].ShortestShutdown
        : long.MaxValue;

    /// <summary>The first of the operations that run back to back with this one.</summary>
    private int HeadOfBlock(int operation)
    {
        while (sequences.IsOperation(sequences[operation].Previous)
            && times[sequences[operation].Previous].End == times[operation].Begin)
        {
            operation = sequences[operation].Previous;
        }

        return operation;
    }

    /// <summary>Holds an operation, and draws the holds of those before it forward if they would be in the way.</summary>
    private void BeginAt(int operation, long begin)
    {
        for (var i = 0; i < LongestRun && sequences.IsOperation(operation); i++)
        {
            Hold(operation, begin);
            operation = sequences[operation].Previous;
            if (!sequences.IsOperation(operation) || times[operation].End <= begin)
            {
                return;
            }

            begin = LatestBegin(operation, begin);
        }
    }

    /// <summary>Lets an operation end as late as it can by a time, and some of those before it close up to it.</summary>
    private void EndBy(int operation, long end, bool keepsJobs)
    {
        for (var left = rng.Between(1, LongestRun); left > 0 && sequences.IsOperation(operation); left--)
        {
            end = LatestBegin(operation, keepsJobs ? Math.Min(end, NeededByJob(operation)) : end);
            Hold(operation, end);
            var previous = sequences[operation].Previous;
            operation = times[previous].End == times[operation].Begin || times[previous].End > end ? previous : tables.Count;
        }
    }

    private void Hold(int operation, long begin)
    {
        if (sequences[operation].IsPlain)
        {
            sequences.SetHold(operation, Math.Clamp(begin, 0, breakpoints.Latest));
        }
    }

    /// <summary>When an operation begins, counting a hold that is not timed yet.</summary>
    private long BeginOf(int operation) => Math.Max(times[operation].Begin, sequences[operation].Hold);

    /// <summary>The last end that delays none of the job's successors.</summary>
    private long NeededByJob(int operation)
    {
        var needed = breakpoints.Latest;
        foreach (var successor in tables.Operations.Successors(operation))
        {
            ref readonly var node = ref sequences[successor];
            var anticipated = node.Setup - tables.Machines[node.Machine].SetupAfterArrival(node.Setup);
            needed = Math.Min(needed, BeginOf(successor) + anticipated - tables.Shop.Lag(operation));
        }

        return needed;
    }

    private long LatestBegin(int operation, long end)
    {
        ref readonly var node = ref sequences[operation];
        var candidate = tables.Assignments[node.Assignment].Candidate;
        return end <= 0 ? 0 : tables.Machines[node.Machine].EndingBy(candidate, node.Setup, node.Duration, end)?.Begin ?? 0;
    }

    /// <summary>A breakpoint before or after a time, most often the nearest; the time itself if there is none.</summary>
    private long Near(long[] sorted, long time)
    {
        var skipped = (int)rng.Exponential();
        var index = rng.Chance(0.5)
            ? Breakpoints.After(sorted, time) + skipped
            : Breakpoints.After(sorted, time - 1) - 1 - skipped;
        return index >= 0 && index < sorted.Length ? sorted[index] : time;
    }

    /// <summary>From a tick to some operations' length, either way, with every order of magnitude as likely as another.</summary>
    private long Stray()
    {
        // The largest step is 2⁴ typical lengths, and leaves room in 64 bits for adding it to a time.
        const int ExponentsBeyondTypical = 4, MostExponent = 58;
        var exponents = Math.Min(Math.ILogB(breakpoints.TypicalLength) + ExponentsBeyondTypical, MostExponent);
        var size = (long)Math.ScaleB(1 + rng.NextDouble(), rng.Next(exponents));
        return rng.Chance(0.5) ? size : -size;
    }
}
