using OrleansSched.Search.Core;

namespace OrleansSched.Search.Auto;

/// <summary>Swaps two jobs that stand about equally far along their lines, which may be the same.</summary>
internal sealed class Exchange(Workbench bench, Placer placer) : InPlaceMove(bench, placer)
{
    private const int Near = 24;

    private int a;
    private int b;
    private bool tradesLevels;

    protected override (int, int)? Draw(int job)
    {
        var (first, second) = (Draft.LineOf(job), Choices.Draw(job, Rng));
        var others = Draft.Line(second);
        var centre = (int)((long)Draft.PositionOf(job) * others.Length / Draft.Line(first).Length);
        var spread = 1 + (int)(Rng.NextDouble() * (Rng.Chance(0.3) ? others.Length : Math.Min(others.Length, Near)));
        var place = centre + Rng.Between(-spread, spread);
        if (place < Choices.FirstOpen(Draft, second, job) || place >= others.Length)
        {
            return null;
        }

        // Between machines, each job takes over the other's speed level, which that machine is sure to have.
        (a, b) = (job, others[place]);
        tradesLevels = Shop.HasSpeedChoice && (first != second || (!Shop.IsFlow && Rng.Chance(0.5)));
        return a != b && Shop.Machines[first].CanRun(b) ? (first, second) : null;
    }

    protected override void Toggle()
    {
        Draft.Swap(a, b);
        if (tradesLevels)
        {
            (Draft.Levels[a], Draft.Levels[b]) = (Draft.Levels[b], Draft.Levels[a]);
        }
    }
}
