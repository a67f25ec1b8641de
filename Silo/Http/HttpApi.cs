using System.Data.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;
using OrleansSched.Grains;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Silo;

/// <summary>All that a node serves over HTTP, and the order in which a request meets it.</summary>
internal static class HttpApi
{
    public const string DashboardPath = "/orleans";

    public static void AddHttpApi(this IServiceCollection services, string? token)
    {
        services.AddRouting().AddProblemDetails().AddSingleton(new AccessFilter(token));
        services.ConfigureHttpJsonOptions(json => WireJson.ApplyTo(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddOpenApi(ApiDescription.Configure);
    }

    public static void MapHttpApi(this WebApplication app)
    {
        var access = app.Services.GetRequiredService<AccessFilter>();
        app.UseStatusCodePages().Use(Problems.Catch).Use(access.Guard).UseRouting();
        app.MapGet(AccessFilter.HealthPath, Health).ExcludeFromDescription();
        app.MapGet(AccessFilter.ReadinessPath, Readiness).ExcludeFromDescription();
        app.MapSignIn();
        app.MapRuns();
        app.MapPage();
        app.MapOpenApi("/openapi.json");
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapOrleansDashboard(DashboardPath).ExcludeFromDescription();
    }

    /// <summary>A silo that is voted out aborts its process, but the first process of a container can outlive that.</summary>
    private static IResult Health(ISiloStatusOracle silo) =>
        silo.CurrentStatus == SiloStatus.Dead ? Problems.Unavailable("The silo has left its cluster.") : Results.Text("ok");

    /// <summary>The web server starts after the silo, so a node that answers has joined its cluster.</summary>
    private static async Task<IResult> Readiness(Departure departure, DbDataSource database)
    {
        if (departure.Token.IsCancellationRequested)
        {
            return Problems.Unavailable("The node is stopping.");
        }

        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(3));
        try
        {
            await using var connection = await database.OpenConnectionAsync(deadline.Token);
            await using var command = connection.CreateCommand();
            command.CommandText = "SELECT 1";
            await command.ExecuteScalarAsync(deadline.Token);
            return Results.Text("ok");
        }
        catch (Exception error) when (error is OperationCanceledException || Outage.Explains(error))
        {
            return Problems.Unavailable("The database does not answer.");
        }
    }
}
