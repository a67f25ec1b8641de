using System.Globalization;

namespace OrleansSched.Tests;

/// <summary>
/// Seeded problems small enough to enumerate, some with huge times. <c>OSCHED_SWEEP</c> multiplies their number.
/// </summary>
internal static class TinyProblems
{
    private static readonly int Factor =
        int.Parse(Environment.GetEnvironmentVariable("OSCHED_SWEEP") ?? "1", CultureInfo.InvariantCulture);

    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count * Factor);

    public static IEnumerable<(int Seed, Problem Problem)> Mixed(
        int count, int mostJobs, double mostSchedules, int mostMachines = 3, Func<Instance, int, Instance>? adjust = null) =>
        Enumerable.Range(0, int.MaxValue)
            .Select(seed => (seed, Problem: RandomInstances.Problem(
                seed, mostJobs, mostMachines, seed % 9 == 0 ? 100_000_000_003 : 1, each => adjust?.Invoke(each, seed) ?? each)))
            .Where(each => Schedules(each.Problem.LineShop) <= mostSchedules)
            .Take(count * Factor);

    /// <summary>The same with clocks, shifts, pauses and pins.</summary>
    public static IEnumerable<(int Seed, Problem Problem)> RealTime(
        int count, int mostJobs, double mostSchedules, Func<Instance, int, Instance>? adjust = null) =>
        Enumerable.Range(0, int.MaxValue)
            .Select(seed =>
                (seed, Problem: RandomRealTime.Problem(seed, mostJobs, 3, each => adjust?.Invoke(each, seed) ?? each)))
            .Where(each => Schedules(each.Problem.LineShop) <= mostSchedules)
            .Take(count * Factor);

    private static double Schedules(LineShop shop)
    {
        var levels = shop.Machines.Select(machine => machine.LevelCount);
        var modes = shop.IsFlow ? levels.Aggregate((a, b) => a * b) : levels.Max();
        return Enumerable.Range(shop.LineCount, shop.JobCount).Aggregate(1.0, (product, places) => product * places * modes);
    }
}
