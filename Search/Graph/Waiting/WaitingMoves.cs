using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>A schedule with idle times, and all the moves that change it. Each move must be kept or undone.</summary>
internal sealed class WaitingMoves
{
    private readonly SearchContext context;
    private readonly Shifting shifting;
    private readonly RightShifting rightShifting;
    private readonly Resequencing resequencing;
    private readonly Retiming retiming;

    public WaitingMoves(SearchContext context, ScalarizingFunction scalarization)
    {
        this.context = context;
        Schedule = new IncrementalSchedule(scalarization.Criteria);
        shifting = new Shifting(context, Schedule);
        rightShifting = new RightShifting(context, Schedule, shifting);
        resequencing = new Resequencing(context, Schedule, shifting);
        retiming = new Retiming(context, Schedule, scalarization);
    }

    public IncrementalSchedule Schedule { get; }

    /// <summary>A small random change of times or, failing that chance, of the order. Returns whether the rules hold.</summary>
    public bool Small(double shiftShare)
    {
        if (context.Rng.Chance(shiftShare))
        {
            shifting.Propose();
        }
        else
        {
            resequencing.Propose();
        }

        return Schedule.Settle();
    }

    public bool RightShift()
    {
        rightShifting.Propose();
        return Schedule.Settle();
    }

    public bool Retime(int line, bool keepsBounds = false) => retiming.Propose(line, keepsBounds);
}
