using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Waiting;

/// <summary>A timetable with all the moves that change it. After each, the table must be kept or undone.</summary>
internal sealed class WaitingMoves
{
    private readonly Workbench bench;
    private readonly Shifting shifting;
    private readonly Resequencing resequencing;
    private readonly Retiming retiming;

    public WaitingMoves(Workbench bench, Placer placer)
    {
        (this.bench, Table) = (bench, new Timetable(placer.Criteria));
        shifting = new Shifting(bench, Table);
        (resequencing, retiming) = (new Resequencing(bench, Table, shifting), new Retiming(bench, Table, placer.Aim));
    }

    public Timetable Table { get; }

    /// <summary>A small random change of times or, failing that chance, of the order. Returns whether the rules hold.</summary>
    public bool Small(double shiftShare)
    {
        if (bench.Rng.Chance(shiftShare))
        {
            shifting.Propose();
        }
        else
        {
            resequencing.Propose();
        }

        return Table.Settle();
    }

    public bool Lean()
    {
        shifting.Lean();
        return Table.Settle();
    }

    public bool Retime(int line, bool keepsBounds = false) => retiming.Propose(line, keepsBounds);
}
