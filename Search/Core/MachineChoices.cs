namespace OrleansSched.Search.Core;

/// <summary>The lines on which each job may run, the quickest first.</summary>
internal sealed class MachineChoices
{
    private readonly int[][] lines;

    private MachineChoices(LineShop shop) => lines = [.. Enumerable.Range(0, shop.JobCount).Select(job => Ranked(shop, job))];

    public static MachineChoices Of(Problem problem) => Shared<MachineChoices>.Of(problem, key => new(key.LineShop));

    public ReadOnlySpan<int> Of(int job) => lines[job];

    /// <summary>A random line for a job. Any can come up, but the quickest few do most often.</summary>
    public int Draw(int job, Rng rng)
    {
        var choices = lines[job];
        var fraction = rng.NextDouble();
        return choices[(int)(fraction * fraction * choices.Length)];
    }

    private static int[] Ranked(LineShop shop, int job)
    {
        int[] eligible = [.. Enumerable.Range(0, shop.LineCount).Where(line => shop.Machines[line].CanRun(job))];

        // Among equally quick machines each job prefers other ones, which spreads the load over identical machines.
        var keys = Array.ConvertAll(
            eligible,
            line => shop.Machines[line].ShortestBlock(job) + ((double)((line + job) % shop.LineCount) / shop.LineCount));
        Array.Sort(keys, eligible);
        return eligible;
    }
}
