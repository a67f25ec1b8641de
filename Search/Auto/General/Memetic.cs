using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;
using OrleansSched.Search.Populations;

namespace OrleansSched.Search.Auto;

/// <summary>
/// An NSGA-II population whose children are mended: a few of their jobs go to their best places, for a random trade-off.
/// </summary>
internal static class Memetic
{
    private const int Size = 40;
    private const int JobsMended = 8;

    public static Strategy Population(Workbench bench)
    {
        var placer = new Placer(bench, withExcesses: false);
        return Nsga2.ForAnyShop(bench, Size, Mend, placer.Draft.Kernel);

        void Mend(Draft child, Effort effort)
        {
            placer.Aim.Clear();
            foreach (var (k, range) in Compass.Ranges(bench).Index())
            {
                placer.Aim.Weights[k] = bench.Rng.Exponential() / Math.Max(1, range);
            }

            placer.Aim.ForbidBrokenBlocks();
            placer.Draft.CopyFrom(child);
            for (var i = 0; i < JobsMended; i++)
            {
                var job = placer.Choices.DrawJob(placer.Draft, bench.Rng);
                placer.Lift(job);
                placer.PlaceBest(job, effort);
            }

            child.CopyFrom(placer.Draft);
        }
    }
}
