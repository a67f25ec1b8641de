using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

/// <summary>A real SQLite node in this process, on loopback, which runs two runs at a time and queues three.</summary>
public class Server : IAsyncLifetime
{
    public static readonly SolveOptions Endless = new() { Evaluations = long.MaxValue / 4, Islands = 1 };

    private readonly Scratch scratch = new();
    private ServerNode? node;

    public Uri Address => node!.Address;

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, UseCookies = false });

    public virtual string? Token => null;

    public DbDataSource Database => node!.Services.GetRequiredService<DbDataSource>();

    /// <summary>A scheduler as an application gets one.</summary>
    public IScheduler Scheduler(bool overHttp) => (overHttp
            ? new ServiceCollection().AddHttpScheduler(Address, Token)
            : new ServiceCollection().AddSingleton(node!.Services.GetRequiredService<IGrainFactory>()).AddOrleansScheduler())
        .BuildServiceProvider().GetRequiredService<IScheduler>();

    public async ValueTask InitializeAsync()
    {
        node = await ServerNode.StartAsync(new()
        {
            Urls = "http://127.0.0.1:0",
            Data = scratch.Folder,
            Token = Token,
            LargestBody = 1 << 20,
            Search = search =>
                (search.ComputeThreads, search.ConcurrentRuns, search.QueueLength, search.MostIslands) = (1, 2, 3, 8),
        });
        Http.BaseAddress = node.Address;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await node!.DisposeAsync();
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }
}

public sealed class GuardedServer : Server
{
    public override string Token => "made-up-token-for-tests";
}
