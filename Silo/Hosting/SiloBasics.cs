using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansSched.Grains;

namespace OrleansSched.Silo;

/// <summary>What a local node and a server have in common.</summary>
internal static class SiloBasics
{
    /// <summary>Part of the key of all stored state, so it never changes.</summary>
    public const string ServiceId = "osched";

    public static LogLevel? LogLevel =>
        Enum.TryParse<LogLevel>(Environment.GetEnvironmentVariable("OSCHED_LOG"), ignoreCase: true, out var level) ? level : null;

    public static void AddSchedulingSilo(this IServiceCollection services, Action<ISiloBuilder> configure)
    {
        Task.Run(() => Warmup.Run(new MessagePackStorageSerializer())).Ignore();
        services.AddSingleton<IHostLifetime, GuestLifetime>().AddSchedulingGrains().AddOrleans(configure);
    }

    /// <summary>
    /// A cluster of one, on loopback. It has an id of its own, unless it has a gateway: a client must be able to name it.
    /// </summary>
    public static void StandAlone(this ISiloBuilder silo, int? siloPort, int? gatewayPort) => silo.UseLocalhostClustering(
        FreePort(IPAddress.Loopback, siloPort),
        gatewayPort > 0 ? FreePort(IPAddress.Loopback, gatewayPort) : 0,
        serviceId: ServiceId,
        clusterId: gatewayPort > 0 ? ServiceId : $"local-{Guid.NewGuid():N}");

    /// <summary>The port asked for, or any free one. Two silos on one port would both listen, without an error.</summary>
    /// <exception cref="IOException">The port is taken, or the address is not this machine's.</exception>
    public static int FreePort(IPAddress address, int? port)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(address, port ?? 0));
            return ((IPEndPoint)probe.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new IOException($"Orleans cannot listen on {new IPEndPoint(address, port ?? 0)}: {error.Message}.", error);
        }
    }

    /// <summary>Leaves Ctrl-C to the program that hosts the node.</summary>
    private sealed class GuestLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
