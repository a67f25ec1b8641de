using System.Diagnostics;

namespace OrleansSched.Cli;

/// <summary>Keeps a local <c>solve</c> within two seconds of its budget, also on a slow machine or with a large file.</summary>
internal static class StartingTime
{
    private const double LargestShare = 0.25;

    /// <summary>What starting and loading may take on top of the budget. The rest of the two seconds is for the result.</summary>
    private static readonly TimeSpan Free = TimeSpan.FromSeconds(1.2);

    public static SolveOptions Deduct(SolveOptions options)
    {
        using var process = Process.GetCurrentProcess();
        return Deduct(options, DateTime.Now - process.StartTime);
    }

    public static SolveOptions Deduct(SolveOptions options, TimeSpan spent)
    {
        var time = options.Time ?? (options is { Evaluations: null, Algorithm: "auto" } ? SolveOptions.DefaultTime : null);
        return time is { } budget && spent > Free
            ? options with { Time = budget - TimeSpan.FromTicks(Math.Min((spent - Free).Ticks, (budget * LargestShare).Ticks)) }
            : options;
    }
}
