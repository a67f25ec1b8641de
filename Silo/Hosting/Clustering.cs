using System.Net;
using k8s;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace OrleansSched.Silo;

/// <summary>How silos find and watch each other.</summary>
internal static partial class Clustering
{
    public static void JoinCluster(this ISiloBuilder silo, ServerOptions options, Database database)
    {
        silo.Configure<ClusterOptions>(cluster =>
        {
            cluster.ClusterId = SiloBasics.ServiceId;
            cluster.ServiceId = SiloBasics.ServiceId;
        });
        silo.UseAdoNetClustering(table =>
        {
            table.Invariant = database.Invariant;
            table.DataSource = database.Pulse;
        });
        silo.UseAdoNetReminderService(table =>
        {
            table.Invariant = database.Invariant;
            table.DataSource = database.Source;
        });

        var address = options.Advertise;
        var port = SiloBasics.FreePort(address, options.SiloPort);
        var gateway = options.GatewayPort == 0 ? 0 : SiloBasics.FreePort(address, options.GatewayPort);
        silo.Configure<EndpointOptions>(endpoints =>
        {
            endpoints.AdvertisedIPAddress = address;
            endpoints.SiloPort = port;
            endpoints.GatewayPort = gateway;
            endpoints.SiloListeningEndpoint = new(address, port);
            endpoints.GatewayListeningEndpoint = gateway == 0 ? null : new(address, gateway);
        });
        silo.Configure<SiloOptions>(names => names.SiloName = new IPEndPoint(address, port).ToString());
        silo.Configure<ClusterMembershipOptions>(DetectFailuresSoon);

        if (options.SiloTls is { } folder)
        {
            Certificates.SecureSilos(silo, folder);
        }
        else if (!IPAddress.IsLoopback(address))
        {
            Warn(silo, "The Orleans ports have no TLS, and the token does not guard them. Close them with a firewall");
        }

        if (options.IsInKubernetes)
        {
            FollowPods(silo);
        }
    }

    /// <summary>
    /// A dead silo is voted out in about 5 s, where Orleans' defaults take up to 18 s. The price is that a silo which is paused
    /// for that long is voted out too, and ends itself.
    /// </summary>
    private static void DetectFailuresSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.NumMissedProbesLimit = 3;
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(3);

        // After the death of every silo, a new one suspects those whose heartbeats in the table are stale.
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        membership.NumMissedTableIAmAliveLimit = 2;
    }

    /// <summary>Can mark a silo dead as its pod is deleted. The probes find the same a few seconds later.</summary>
    private static void FollowPods(ISiloBuilder silo)
    {
        if (Environment.GetEnvironmentVariable("KUBECONFIG") is { Length: > 0 } file)
        {
            silo.UseKubernetesHosting(hosting => hosting.Configure(
                settings =>
                    settings.GetClientConfiguration = () => KubernetesClientConfiguration.BuildConfigFromConfigFile(file)));
        }
        else if (KubernetesClientConfiguration.IsInCluster())
        {
            silo.UseKubernetesHosting();
        }
        else
        {
            Warn(silo, "--kubernetes is given, but this is no pod with a service account. Only probes will find dead silos");
        }
    }

    private static void Warn(ISiloBuilder silo, string warning) => silo.AddStartupTask((services, _) =>
    {
        LogWarning(services.GetRequiredService<ILogger<ServerOptions>>(), warning);
        return Task.CompletedTask;
    });

    [LoggerMessage(20, LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);
}
