using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace OrleansSched.Silo;

/// <summary>A silo in the caller's own process, with its state in memory. It joins no cluster.</summary>
public sealed class LocalNode : IAsyncDisposable
{
    private readonly IHost host;

    private LocalNode(IHost host) => this.host = host;

    /// <summary>The way to its grains.</summary>
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>Starts a node. With <c>OSCHED_LOG</c> set to a log level, it logs to standard error.</summary>
    public static Task<LocalNode> StartAsync() => StartAsync(_ => { });

    /// <summary>Stops the node. Its runs end with it.</summary>
    public async ValueTask DisposeAsync()
    {
        // There is no cluster to hand anything over to, so the stop need not be graceful.
        await host.StopAsync(new CancellationToken(canceled: true));
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    internal static async Task<LocalNode> StartAsync(Action<ISiloBuilder> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        if (SiloBasics.LogLevel is { } level)
        {
            builder.Logging.SetMinimumLevel(level).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        }

        builder.Services.AddSchedulingSilo(silo =>
        {
            silo.StandAlone(siloPort: null, gatewayPort: null);
            silo.AddMemoryGrainStorageAsDefault(storage =>
            {
                storage.NumStorageGrains = 1;
                storage.GrainStorageSerializer = new MessagePackStorageSerializer();
            });

            // No message can be lost within a process, and a laptop may sleep in the middle of a call.
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(1));
            configure(silo);
        });
        var host = builder.Build();
        await host.StartAsync();
        return new LocalNode(host);
    }
}
