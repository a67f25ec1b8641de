using System.Diagnostics;
using System.Globalization;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Proofs;
using OrleansSched.Silo;

if (args.Length == 0 || !Directory.Exists(args[0]))
{
    Console.Error.WriteLine($"Usage: Proofs DATA-FOLDER [SUITE…]. The suites: {string.Join(' ', Suites.Standard)}");
    return 2;
}

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
await using var node = await LocalNode.StartAsync();
var scheduler = new OrleansScheduler(node.Grains);
var suites = new Suites(args[0]);
var misses = 0;
try
{
    foreach (var suite in args.Length > 1 ? args[1..] : Suites.Standard)
    {
        Console.WriteLine(
            $"\n## {suite}\n\n"
            + "| instance | algorithm | status | points | known front | seconds | CPU seconds | evaluations | peak MB |");
        Console.WriteLine("| --- | --- | --- | ---: | --- | ---: | ---: | ---: | ---: |");
        foreach (var trial in suites.Named(suite))
        {
            misses += await Evaluate(trial) ? 0 : 1;
        }
    }
}
catch (InputException fault)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}

Console.WriteLine(
    $"\nUnproved or wrong: {misses}. Peak memory of the process: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB.");
return misses == 0 ? 0 : 1;

async Task<bool> Evaluate(Trial trial)
{
    // Hands the last trial's memory back, so that the working set sampled at each status belongs to this one.
    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    var peak = 0L;
    var cpuBefore = Environment.CpuUsage.TotalTime;
    var options = new SolveOptions { Algorithm = trial.Algorithm, Time = TimeSpan.FromSeconds(1) * trial.Seconds };
    var result = await scheduler.SolveAsync(trial.Instance, options, _ => peak = Math.Max(peak, Environment.WorkingSet));
    var cpu = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
    var known = trial.Matches(result) switch { true => "same", false => "DIFFERS", null => "" };
    Console.WriteLine(
        $"| {result.Instance} | {result.Algorithm} | {Names.Of(result.Status)} | {result.Front.Count} | {known} "
        + $"| {result.Seconds:0.00} | {cpu:0.00} | {result.Evaluations:N0} | {peak >> 20} |");
    return result.Status == ResultStatus.Optimal && trial.Matches(result) != false;
}
