using System.Diagnostics;
using OrleansSched.Client;

namespace OrleansSched.Benchmarks;

/// <summary>A cluster of silos that each have one core, and what the system and the silos count of it.</summary>
internal sealed class Rig(PostgresServer postgres, string database) : IDisposable
{
    public static readonly Instance Shop = Generators.Flow(100, 10);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public List<NodeProcess> Silos { get; } = [];

    public PostgresServer Postgres => postgres;

    public HttpScheduler Scheduler => Silos[0].Scheduler;

    public static void Row(string what, string figure) => Console.WriteLine($"| {what} | {figure} |");

    public static SolveOptions For(double seconds, int islands) =>
        new() { Time = TimeSpan.FromSeconds(seconds), Islands = islands };

    public async Task AddSilo()
    {
        var silo = await NodeProcess.Start(
            ["serve", "--urls", "http://127.0.0.1:0", "--database", database],
            ("DOTNET_PROCESSOR_COUNT", "1"),

            // The compiler's thread stays, so that its time can be read.
            ("DOTNET_TC_BackgroundWorkerTimeoutMs", "FFFFFF"));
        using var pin = Process.Start(
            new ProcessStartInfo("taskset", $"-a -p -c {Silos.Count % 2} {silo.Id}") { RedirectStandardOutput = true })!;
        await pin.StandardOutput.ReadToEndAsync();
        Silos.Add(silo);
    }

    /// <summary>Solves without following the run, so that the figures hold no work for a watcher.</summary>
    public async Task<Result> Solve(SolveOptions options)
    {
        var id = await Scheduler.SubmitAsync(Shop, options);
        await Task.Delay(options.Time!.Value);
        var result = await Scheduler.AttachAsync(id);
        return ResultCheck.Faults(Shop, result) is [var fault, ..] ? throw new InvalidOperationException(fault) : result;
    }

    /// <summary>Some metrics, each added up over its labels and the silos.</summary>
    public async Task<double[]> Metrics(params string[] names)
    {
        var pages = await Task.WhenAll(Silos.Select(silo => http.GetStringAsync(new Uri(silo.Address, "metrics"))));
        var samples = pages.SelectMany(page => page.Split('\n')).ToLookup(line => line.Split('{')[0]);
        return [.. names.Select(name => samples[name].Sum(line => double.Parse(line.Split(' ')[^1], provider: null)))];
    }

    /// <summary>
    /// Processor time so far, in hundredths of a second: of the silos and the database, and of two kinds of thread.
    /// </summary>
    public Usage Ticks()
    {
        var threads = Silos.SelectMany(silo => Directory.GetDirectories($"/proc/{silo.Id}/task"))
            .ToLookup(thread => Read($"{thread}/comm").Trim(), thread => Sum(thread, 2));
        var children = File.ReadAllText($"/proc/{postgres.Id}/task/{postgres.Id}/children")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var database = Sum($"/proc/{postgres.Id}", 4) + children.Sum(id => Sum($"/proc/{id}", 2));
        return new(
            Silos.Sum(silo => Sum($"/proc/{silo.Id}", 2)) + database, threads["search"].Sum(), threads[".NET Tiered Com"].Sum());

        // After the name come 11 fields, then user and system time, then the same of the children that have ended.
        static long Sum(string folder, int fields) =>
            Read($"{folder}/stat").Split(") ")[^1].Split(' ').Skip(11).Take(fields)
                .Sum(field => long.Parse(field, provider: null));

        static string Read(string file) => File.Exists(file) ? File.ReadAllText(file) : "";
    }

    public void Dispose()
    {
        Silos.ForEach(silo => silo.Dispose());
        http.Dispose();
    }
}

/// <summary>Processor time in all, in the compute threads, and in the runtime's background compiler.</summary>
internal readonly record struct Usage(long All, long Search, long Compiler)
{
    public long Other => All - Search - Compiler;

    public static Usage operator -(Usage a, Usage b) => new(a.All - b.All, a.Search - b.Search, a.Compiler - b.Compiler);

    public static Usage operator +(Usage a, Usage b) => new(a.All + b.All, a.Search + b.Search, a.Compiler + b.Compiler);
}
