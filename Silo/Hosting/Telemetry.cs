using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OrleansSched.Grains;

namespace OrleansSched.Silo;

/// <summary>A server's log and its metrics.</summary>
internal static class Telemetry
{
    private const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static void AddTelemetry(this IHostApplicationBuilder builder, bool? logsJson)
    {
        var logging = builder.Logging.SetMinimumLevel(SiloBasics.LogLevel ?? LogLevel.Warning)
            .AddFilter(Metrics.MeterName, SiloBasics.LogLevel ?? LogLevel.Information);
        if (SiloBasics.LogLevel is null)
        {
            // At every start these would warn of our choice of collector, of a pause that did not happen, and of the short
            // period of the cluster's one reminder. The last would repeat the command's own error.
            logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error).AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
                .AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        }

        builder.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _ = logsJson switch
        {
            true => logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Timestamp, true)),
            false => logging.AddSimpleConsole(
                plain => (plain.TimestampFormat, plain.UseUtcTimestamp, plain.SingleLine) = ($"{Timestamp} ", true, true)),
            null => logging,
        };

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(SiloBasics.ServiceId))
            .WithMetrics(metrics => metrics
                .AddMeter(Metrics.MeterName, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));
    }
}
