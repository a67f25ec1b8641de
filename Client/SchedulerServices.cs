using Microsoft.Extensions.DependencyInjection;

namespace OrleansSched.Client;

/// <summary>Registers an <see cref="IScheduler"/> for dependency injection, as a singleton.</summary>
public static class SchedulerServices
{
    /// <summary>Registers a scheduler that calls a node over HTTP.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="address">The node's address.</param>
    /// <param name="token">Its token, if it has one.</param>
    public static IServiceCollection AddHttpScheduler(this IServiceCollection services, Uri address, string? token = null) =>
        services.AddSingleton<IScheduler>(_ => new HttpScheduler(address, token));

    /// <summary>Registers a scheduler that calls the grains through the application's Orleans client.</summary>
    public static IServiceCollection AddOrleansScheduler(this IServiceCollection services) =>
        services.AddSingleton<IScheduler>(provider => new OrleansScheduler(provider.GetRequiredService<IGrainFactory>()));
}
