namespace OrleansSched.Search.Lines;

internal static class SetupStatistics
{
    /// <summary>By how much the longest setup before a job exceeds the shortest, on average.</summary>
    public static double SetupSpread(this ScaledMachine machine, int jobs) =>
        Enumerable.Range(0, jobs).Average(job => (double)machine.GreatestSetup(job) - machine.LeastSetup(job));
}
