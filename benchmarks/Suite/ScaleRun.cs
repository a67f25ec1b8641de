using System.Diagnostics;
using System.Text.Json;
using OrleansSched.Client;
using OrleansSched.Silo;

namespace OrleansSched.Benchmarks;

/// <summary>One run in a process of its own, which starts a silo and reads a file as the command line does.</summary>
/// <param name="Name">The instance's.</param>
/// <param name="Operations">How many the instance has.</param>
/// <param name="Load">The seconds to read the file and start the silo. The other times count from then.</param>
/// <param name="Reports">The best values whenever the run reported a schedule.</param>
/// <param name="End">When the result was there.</param>
/// <param name="PeakMegabytes">The greatest working set until then.</param>
internal sealed record ScaleRun(
    string Name, int Operations, double Load, IReadOnlyList<ScaleRun.Report> Reports, double End, long PeakMegabytes)
{
    public const string ChildFlag = "--measure-scale";

    /// <summary>The first schedule is timed closely. Later, asking less often leaves the cores to the search.</summary>
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(10), LaterWait = TimeSpan.FromMilliseconds(200);

    public static async Task<ScaleRun> InChild(string path, double seconds, int seed)
    {
        var host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(ScaleRun).Assembly.Location] : [];
        var start = new ProcessStartInfo(host, [.. assembly, ChildFlag, path, $"{seconds}", $"{seed}"])
        {
            RedirectStandardOutput = true,
        };
        using var child = Process.Start(start)!;
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();
        return child.ExitCode == 0
            ? JsonSerializer.Deserialize<ScaleRun>(output)!
            : throw new InvalidOperationException($"A measurement ended with exit code {child.ExitCode}.");
    }

    /// <summary>The child's part: it writes its measurements to the standard output.</summary>
    public static async Task MeasureHere(string path, SolveOptions options)
    {
        var clock = Stopwatch.StartNew();
        var starting = Task.Run(() => LocalNode.StartAsync());
        var instance = InstanceFile.Load(path).Instance;
        var grains = (await starting).Grains;
        var scheduler = new OrleansScheduler(grains);
        var load = clock.Elapsed.TotalSeconds;
        clock.Restart();

        var id = await scheduler.SubmitAsync(instance, options);
        var reports = new List<Report>();
        for (RunStatus? status = null; status is null || status.Phase == RunPhase.Running;)
        {
            status = (await grains.GetGrain<IRunGrain>(id).GetStatus(reports.Count == 0 ? FirstWait : LaterWait))!;
            if (status.FrontSize > 0)
            {
                var value = Fronts.ValueOf(status.Best, instance.Mode, instance.Weights);
                reports.Add(new(clock.Elapsed.TotalSeconds, status.Best, value));
            }
        }

        var result = await scheduler.GetResultAsync(id);
        var end = clock.Elapsed.TotalSeconds;
        var peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        var operations = Bench.Checked(instance, result!).Schedule.Count;
        Console.WriteLine(JsonSerializer.Serialize(new ScaleRun(instance.Name, operations, load, reports, end, peak)));
    }

    /// <summary>Each objective's best value at some time, and those as one <see cref="Fronts.Value"/>.</summary>
    internal sealed record Report(double At, IReadOnlyList<decimal> Best, decimal Value);
}
