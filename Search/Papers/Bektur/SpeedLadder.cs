using OrleansSched.Search.Core;

namespace OrleansSched.Search.Papers;

/// <summary>
/// For each job of a single machine, the speeds worth slowing down to: each saves energy over all that are faster.
/// </summary>
internal sealed class SpeedLadder
{
    public const int None = -1;

    private readonly LineShop shop;
    private readonly int levels;
    private readonly int[] slower;
    private readonly int[] cheapest;
    private readonly double[] gains;

    private SpeedLadder(LineShop shop)
    {
        var machine = shop.Machines[0];
        var power = shop.Energy.Machines[0];
        this.shop = shop;
        levels = machine.LevelCount;
        slower = new int[shop.JobCount * levels];
        cheapest = new int[shop.JobCount];
        gains = new double[slower.Length];
        Array.Fill(slower, None);
        int[] bySpeed = [.. Enumerable.Range(0, levels).OrderByDescending(level => machine.Speeds[level])];
        for (var job = 0; job < shop.JobCount; job++)
        {
            Int128 Energy(int level) => (Int128)machine.Duration(job, level) * power.Processing(job, level);
            cheapest[job] = machine.FastestLevel;
            foreach (var level in bySpeed.Where(level => Energy(level) < Energy(cheapest[job])))
            {
                var above = cheapest[job];
                var rung = (job * levels) + cheapest[job];
                gains[rung] =
                    (double)(Energy(above) - Energy(level)) / (machine.Duration(job, level) - machine.Duration(job, above));
                slower[rung] = level;
                cheapest[job] = level;
            }
        }
    }

    public static SpeedLadder Of(Problem problem) => Shared<SpeedLadder>.Of(problem, key => new SpeedLadder(key.LineShop));

    /// <summary>The next rung down, or <see cref="None"/>.</summary>
    public int Slower(int job, int level) => slower[(job * levels) + level];

    /// <summary>The energy that the next rung down saves for each tick that it adds; 0 if there is none.</summary>
    public double Gain(int job, int level) => gains[(job * levels) + level];

    /// <summary>Gives some jobs the speeds at which they use the least energy.</summary>
    public void SlowFully(ReadOnlySpan<int> jobs, int[] levelOfJob)
    {
        foreach (var job in jobs)
        {
            levelOfJob[job] = cheapest[job];
        }
    }

    /// <summary>
    /// Each position's due date less its completion, which is negative for a tardy job. The order must be feasible.
    /// </summary>
    public long[] Slacks(int[] order, int[] levelOfJob)
    {
        var timeline = Timeline.Of(shop, new Schedule([order], [Array.ConvertAll(order, job => levelOfJob[job])]));
        return Array.ConvertAll(order, job => DispatchRules.Due(shop, job) - timeline.Completion(job));
    }
}
