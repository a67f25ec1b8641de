using System.Diagnostics;
using System.Net;
using Npgsql;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

/// <summary>A PostgreSQL server of the tests' own, on a free port of loopback. It starts when it is first asked for.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "made-up-database-password";

    private readonly Scratch scratch = new();
    private readonly int port = SiloBasics.FreePort(IPAddress.Loopback, null);
    private bool isCreated;

    /// <summary>The folder of initdb: on the path, or where Debian puts it. The tests also send Unix signals.</summary>
    public static string? Programs { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(
            Directory.Exists("/usr/lib/postgresql")
                ? Directory.GetDirectories("/usr/lib/postgresql").Select(v => $"{v}/bin")
                : [])
        .FirstOrDefault(folder => IsThere(new FileInfo(Path.Combine(folder, "initdb"))));

    /// <summary>The id of its first process, whose children the others are.</summary>
    public int Id => int.Parse(File.ReadLines(scratch["data/postmaster.pid"]).First(), provider: null);

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabase()
    {
        if (!isCreated)
        {
            await File.WriteAllTextAsync(scratch["password"], Password);
            await (Environment.IsPrivilegedProcess ? Run("chown", "-R", "postgres", scratch.Folder) : Task.CompletedTask);
            await AsOwner("initdb", "--no-sync", "-U", "osched", "-A", "scram-sha-256", "--pwfile", scratch["password"]);
            isCreated = true;
            await Start();
        }

        var name = $"test_{Guid.NewGuid():N}";
        await using var server = NpgsqlDataSource.Create(Connection("postgres"));
        await server.Column($"CREATE DATABASE {name}");
        return Connection(name);
    }

    public Task Start() => AsOwner("pg_ctl", "start", "-w", "-l", scratch["log"], "-o", $"-h 127.0.0.1 -p {port} -k ''");

    /// <summary>Ends it as a crash would: without a checkpoint, and without a word to its clients.</summary>
    public Task Crash() => AsOwner("pg_ctl", "stop", "-w", "-m", "immediate");

    public async ValueTask DisposeAsync()
    {
        await (File.Exists(scratch["data/postmaster.pid"]) ? Crash() : Task.CompletedTask);
        scratch.Dispose();
    }

    /// <summary>An uninstalled PostgreSQL can leave its links behind, and a broken link counts as a file.</summary>
    private static bool IsThere(FileInfo file) => file.Exists && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file).Exists;

    private async Task Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = scratch.Folder,
        };
        if (await Osched.Finish(Process.Start(start)!) is { ExitCode: not 0 } failed)
        {
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}: {failed.Error}");
        }
    }

    private string Connection(string database) =>
        $"Host=127.0.0.1;Port={port};Database={database};Username=osched;Password={Password}";

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private Task AsOwner(string program, params string[] arguments)
    {
        string[] line = [Path.Combine(Programs!, program), "-D", scratch["data"], .. arguments];
        return Environment.IsPrivilegedProcess ? Run("runuser", ["-u", "postgres", "--", .. line]) : Run(line[0], line[1..]);
    }
}
