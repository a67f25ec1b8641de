using System.Numerics;
using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>Chooses the search for a weighted sum of lateness on one machine that never idles.</summary>
internal static class ShiftSearch
{
    /// <summary>Above this many jobs a full descent takes too long, and annealing does better.</summary>
    public const int MostJobsForDescents = 300;

    public static bool Suits(Problem problem) =>
        problem.Shop is { MachineCount: 1, IsUnhindered: true, HasReleases: false, JobCount: > 1 }
        && problem.Measures is [JobMeasure { Deviation: Deviation.Late, IsMaximum: false }]
        && LargestSum(problem) < long.MaxValue;

    public static Landscape For(Workbench bench) => LargestSum(bench.Problem) < int.MaxValue
        ? VectorWidths.Widest.Create<int, Landscape>(new Factory(bench))
        : VectorWidths.Widest.Create<long, Landscape>(new Factory(bench));

    /// <summary>A bound on a move's price adds up at most four terms, each within the horizon times all weights.</summary>
    private static double LargestSum(Problem problem) =>
        4.0 * (problem.Shop.Horizon + 1) * (
            1 + ((JobMeasure)problem.Measures[0]).Weights.ToArray().Sum(weight => (double)weight));

    private sealed class Factory(Workbench bench) : ILanesFactory<Landscape>
    {
        public Landscape Create<T, TLanes>()
            where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
            where TLanes : unmanaged, ILanes<TLanes, T> =>
            bench.Shop.JobCount <= MostJobsForDescents
                ? new IteratedDescent<T, TLanes>(bench)
                : new BlockAnnealing<T, TLanes>(bench);
    }
}
