using System.Data.Common;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>Errors as problem details, whose <c>detail</c> is the message for the user.</summary>
internal static partial class Problems
{
    public static IResult Of(int status, string detail) => Results.Problem(detail, statusCode: status);

    public static IResult NoRun(string id) => Of(StatusCodes.Status404NotFound, $"There is no run {id}.");

    public static IResult Unavailable(string detail) => Of(StatusCodes.Status503ServiceUnavailable, detail);

    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has gone.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            await Explain(context, error).ExecuteAsync(context);
        }
    }

    private static IResult Explain(HttpContext context, Exception error)
    {
        switch (error)
        {
            case InputException:
                return Of(StatusCodes.Status400BadRequest, error.Message);
            case JsonException json:
                return Of(
                    StatusCodes.Status400BadRequest,
                    $"{json.Path}, line {json.LineNumber + 1}: this is no JSON, or not a field or value that belongs here. "
                    + RunEndpoints.BodyForm);
            case BadHttpRequestException request:
                return Of(request.StatusCode, request.Message);
        }

        var log = context.RequestServices.GetRequiredService<ILogger<AccessFilter>>();
        if (!Outage.Explains(error))
        {
            LogFault(log, error);
            return Of(
                StatusCodes.Status500InternalServerError, "This is a fault in OrleansSched. The node's log has the details.");
        }

        LogOutage(log, error.Message);
        context.Response.Headers.RetryAfter = "1";
        return Unavailable(
            Outage.Causes(error).OfType<DbException>().FirstOrDefault() is { } refusal
                ? $"The node cannot use its database: {refusal.Message}"
                : "The cluster is recovering from the loss of a node. Try again.");
    }

    [LoggerMessage(30, LogLevel.Error, "A request failed")]
    private static partial void LogFault(ILogger log, Exception error);

    [LoggerMessage(31, LogLevel.Warning, "A request met an outage: {Reason}")]
    private static partial void LogOutage(ILogger log, string reason);
}
