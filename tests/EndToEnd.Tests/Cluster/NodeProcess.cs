using System.Collections.Concurrent;
using System.Diagnostics;
using OrleansSched.Client;

namespace OrleansSched.Tests;

/// <summary><c>osched serve</c> in a process of its own.</summary>
internal sealed class NodeProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> log = [];

    private NodeProcess(Process process) => this.process = process;

    public Uri Address { get; private set; } = null!;

    public HttpScheduler Scheduler { get; private set; } = null!;

    public int Id => process.Id;

    public IReadOnlyCollection<string> Log => log;

    /// <summary>Starts a node with one compute thread on a free port.</summary>
    public static Task<NodeProcess> Serve(params string[] arguments) =>
        Start(["serve", "--urls", "http://127.0.0.1:0", "--threads", "1", .. arguments]);

    public static async Task<NodeProcess> Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var node = new NodeProcess(Osched.Start(arguments, environment));
        node.process.ErrorDataReceived += (_, line) => node.log.Enqueue(line.Data ?? "");
        node.process.BeginErrorReadLine();
        try
        {
            var line = await node.process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(4));
            await (line is null ? node.process.WaitForExitAsync() : Task.CompletedTask);
            node.Address =
                new(line?["Listening on ".Length..] ?? throw new InvalidOperationException(string.Join('\n', node.log)));
            node.Scheduler = new(node.Address, environment.FirstOrDefault(variable => variable.Name == "OSCHED_TOKEN").Value);
            return node;
        }
        catch
        {
            node.Dispose();
            throw;
        }
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <summary>SIGTERM. Returns the exit code.</summary>
    public async Task<int> Terminate()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Scheduler?.Dispose();
    }
}
