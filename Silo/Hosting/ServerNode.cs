using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Dashboard;
using Orleans.Serialization;
using OrleansSched.Grains;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Silo;

/// <summary>A durable silo with the HTTP API and the web page: alone on SQLite, or one of a cluster on PostgreSQL.</summary>
internal sealed class ServerNode(WebApplication app, Database database) : IAsyncDisposable
{
    /// <summary>The longest that a stop takes. The manifests' grace period is longer.</summary>
    public static readonly TimeSpan StopTime = TimeSpan.FromSeconds(20);

    /// <summary>A search still in its epoch after this, such as a native solver, resumes from its last checkpoint.</summary>
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(8);

    /// <summary>An instance or a result travels as one message, and a longer one would show only as a time-out.</summary>
    private const int LargestMessage = 1 << 30;

    public Uri Address => new(app.Urls.First());

    public IEnumerable<string> Urls => app.Urls;

    public IServiceProvider Services => app.Services;

    /// <exception cref="Model.InputException">The options are faulty.</exception>
    /// <exception cref="IOException">A port is taken, or the database cannot be used.</exception>
    public static async Task<ServerNode> StartAsync(ServerOptions options, CancellationToken cancellationToken = default)
    {
        var addresses = options.Check();
        var certificate = options.Https is { } folder ? Certificates.Load(folder, "--https") : null;
        var database = options.Database is { } connection
            ? Database.Postgres(connection)
            : Database.Sqlite(options.Data ?? ServerOptions.DefaultData);
        WebApplication? app = null;
        try
        {
            // In Kubernetes the database may have to fetch its image first. The startup probe allows for the wait.
            await Schema.Prepare(database, TimeSpan.FromSeconds(options.IsInKubernetes ? 120 : 8), cancellationToken);
            var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
            builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.MaxRequestBodySize = options.LargestBody;
                kestrel.AddServerHeader = false;
                foreach (var (point, isHttps) in addresses)
                {
                    kestrel.Listen(point, listen => _ = isHttps ? Certificates.Serve(listen, certificate!) : listen);
                }
            });
            builder.AddTelemetry(options.LogsJson);
            builder.Services.AddSingleton(database.Pulse).Configure(options.Search).AddHttpApi(options.Token);
            builder.Services.AddSchedulingSilo(silo => Configure(silo, options, database));

            app = builder.Build();
            app.MapHttpApi();
            await app.StartAsync(cancellationToken);
            return new(app, database);
        }
        catch (Exception error)
        {
            await (app is null ? ValueTask.CompletedTask : new ServerNode(app, database).Stop(TimeSpan.FromSeconds(3)));
            await database.DisposeAsync();
            if (error is SocketException or IOException { InnerException: AddressInUseException })
            {
                throw new IOException($"--urls: {error.Message.TrimEnd('.')}. Give another address or port.", error);
            }

            throw;
        }
    }

    /// <summary>Checkpoints the searches, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(Services.GetRequiredService<Departure>().Begin(), Task.Delay(HandOverTime));
        await Stop(StopTime - HandOverTime);
        await database.DisposeAsync();
    }

    private static void Configure(ISiloBuilder silo, ServerOptions options, Database database)
    {
        if (database.IsShared)
        {
            silo.JoinCluster(options, database);
        }
        else
        {
            silo.StandAlone(options.SiloPort, options.GatewayPort);
            silo.UseInMemoryReminderService();
        }

        silo.AddAdoNetGrainStorageAsDefault(storage => storage.Configure<Metrics>((settings, metrics) =>
        {
            settings.Invariant = database.Invariant;
            settings.DataSource = database.Source;
            settings.DeleteStateOnClear = true;
            settings.GrainStorageSerializer = new MessagePackStorageSerializer(metrics);
        }));
        silo.Configure<ReminderOptions>(reminders =>
        {
            reminders.MinimumReminderPeriod = RegistryGrain.WakeInterval;
            reminders.RefreshReminderListPeriod = TimeSpan.FromSeconds(5);
        });
        silo.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessage);
        silo.Configure<ExceptionSerializationOptions>(exceptions => exceptions.SupportedNamespacePrefixes.Add("Npgsql"));
        silo.AddDashboard(dashboard =>
        {
            dashboard.HideTrace = true;
            dashboard.CounterUpdateIntervalMs = 5000;
        });
        silo.AddStartupTask(KeepRegistry);
    }

    /// <summary>The registry may be on a silo that has just died, and that must not keep this one from starting.</summary>
    private static async Task KeepRegistry(IServiceProvider services, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await services.GetRequiredService<IGrainFactory>().Registry().Keep().WaitAsync(cancellationToken);
                return;
            }
            catch (Exception error) when (attempt < 30 && Outage.Explains(error))
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            }
        }
    }

    private async ValueTask Stop(TimeSpan patience)
    {
        using var deadline = new CancellationTokenSource(patience);
        await app.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
    }
}
