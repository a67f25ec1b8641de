using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>A move that is made at once, priced by timing its one or two lines again, and undone by making it again.</summary>
internal abstract class InPlaceMove(Workbench bench, Placer placer) : IMove
{
    private readonly long[] firstValues = new long[placer.Criteria.Count];
    private readonly long[] secondValues = new long[placer.Criteria.Count];
    private (int First, int Second)? lines;

    protected Rng Rng { get; } = bench.Rng;

    protected ScaledShop Shop { get; } = bench.Shop;

    protected Draft Draft { get; } = placer.Draft;

    protected MachineChoices Choices { get; } = placer.Choices;

    public double Propose(double temperature, Effort effort)
    {
        effort.Spend(1);
        if ((lines = Draw(DrawJob())) is not var (first, second))
        {
            return double.PositiveInfinity;
        }

        Draft.ValuesOf(first).CopyTo(firstValues);
        Draft.ValuesOf(second).CopyTo(secondValues);
        Toggle();
        Draft.Measure(first);
        if (second != first)
        {
            Draft.Measure(second);
        }

        return placer.Aim.Cost(Draft.Totals);
    }

    public void Accept()
    {
    }

    public void Reject()
    {
        if (lines is var (first, second))
        {
            Toggle();
            Draft.SetValues(first, firstValues);
            Draft.SetValues(second, secondValues);
        }
    }

    protected virtual int DrawJob() => Choices.DrawJob(Draft, Rng);

    /// <summary>Draws a move of a job, and returns the lines that it would change; null if the draw gave none.</summary>
    protected abstract (int, int)? Draw(int job);

    /// <summary>Makes the drawn move, or undoes it.</summary>
    protected abstract void Toggle();
}
