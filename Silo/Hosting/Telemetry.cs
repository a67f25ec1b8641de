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
        if (logsJson == true)
        {
            logging.AddJsonConsole(json =>
            {
                json.TimestampFormat = Timestamp;
                json.UseUtcTimestamp = true;
            });
        }
        else if (logsJson == false)
        {
            logging.AddSimpleConsole(plain =>
            {
                plain.TimestampFormat = $"{Timestamp} ";
                plain.UseUtcTimestamp = true;
                plain.SingleLine = true;
            });
        }

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(SiloBasics.ServiceId))
            .WithMetrics(metrics => metrics
                .AddMeter(Metrics.MeterName, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));
    }
}
