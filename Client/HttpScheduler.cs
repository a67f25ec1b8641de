using System.Globalization;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace OrleansSched.Client;

/// <summary>A scheduler that calls a node, or the service in front of a cluster, over HTTP. Keep one, and share it.</summary>
public sealed class HttpScheduler : IScheduler, IDisposable
{
    /// <summary>Events come several times a second, so a stream that is silent for this long has lost its node.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

    private readonly Reconnection reconnection = new(NodeConnection.IsOutage);
    private readonly NodeConnection node;

    /// <summary>A scheduler for an address such as <c>http://127.0.0.1:5480</c>.</summary>
    /// <param name="address">The node's address.</param>
    /// <param name="token">Its token, if it has one.</param>
    /// <param name="handler">Sends the requests, for a proxy or a private authority. The scheduler disposes of it.</param>
    public HttpScheduler(Uri address, string? token = null, HttpMessageHandler? handler = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        node = new(address, token, handler, reconnection);
    }

    /// <summary>
    /// For how long a failed call is tried again. Default: 5 minutes; at an address that has never answered, 3 seconds.
    /// </summary>
    public TimeSpan Patience { get => reconnection.Patience; init => reconnection.Patience = value; }

    /// <inheritdoc/>
    public async Task<string> SubmitAsync(
        Instance instance, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        Submissions.Check(instance);
        using var body = new MemoryStream();
        body.Write("{\"options\":"u8);
        JsonSerializer.Serialize(body, options, WireJson.Options);
        body.Write(",\"instance\":"u8);
        InstanceJsonWriter.Write(instance, body);
        body.Write("}"u8);

        // With a key of its own, a submission whose answer was lost can be repeated.
        var key = Uri.EscapeDataString(options?.IdempotencyKey ?? Guid.NewGuid().ToString());
        return Read<RunStatus>(await Call(HttpMethod.Post, "api/runs", null, cancellationToken, Attach).ConfigureAwait(false)).Id;

        void Attach(HttpRequestMessage request)
        {
            request.Headers.Add("Idempotency-Key", key);

            // A refusal of a large body then comes before it is sent, and not as a broken connection.
            request.Headers.ExpectContinue = body.Length > 1 << 20;
            request.Content = new ByteArrayContent(body.GetBuffer(), 0, (int)body.Length);
            request.Content.Headers.ContentType = new("application/json");
        }
    }

    /// <inheritdoc/>
    public async Task<RunStatus> GetStatusAsync(string runId, CancellationToken cancellationToken = default) =>
        Read<RunStatus>(await CallRun(HttpMethod.Get, runId, "", cancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public async IAsyncEnumerable<RunStatus> WatchAsync(
        string runId, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        IAsyncEnumerator<RunStatus>? events = null;
        try
        {
            RunStatus status;
            do
            {
                status = await reconnection.Call(Next, cancellationToken).ConfigureAwait(false);
                yield return status;
            }
            while (!status.HasEnded);
        }
        finally
        {
            if (events is not null)
            {
                await events.DisposeAsync().ConfigureAwait(false);
            }
        }

        async Task<RunStatus> Next()
        {
            var stream = events ?? Events(runId, cancellationToken).GetAsyncEnumerator(cancellationToken);
            events = null;
            if (!await stream.MoveNextAsync().ConfigureAwait(false))
            {
                throw new IOException("The node ended the events before the run had ended.");
            }

            events = stream;
            return stream.Current;
        }
    }

    /// <inheritdoc/>
    public async Task<Result?> GetResultAsync(string runId, CancellationToken cancellationToken = default) =>
        await CallRun(HttpMethod.Get, runId, "/result", cancellationToken).ConfigureAwait(false) is [_, ..] json
            ? ResultJson.Read(json)
            : null;

    /// <inheritdoc/>
    public async Task<Instance> GetInstanceAsync(string runId, CancellationToken cancellationToken = default) =>
        InstanceJsonReader.Read(await CallRun(HttpMethod.Get, runId, "/instance", cancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public Task CancelAsync(string runId, CancellationToken cancellationToken = default) =>
        CallRun(HttpMethod.Post, runId, "/cancel", cancellationToken);

    /// <inheritdoc/>
    public async Task DeleteAsync(string runId, CancellationToken cancellationToken = default)
    {
        try
        {
            await CallRun(HttpMethod.Delete, runId, "", cancellationToken).ConfigureAwait(false);
        }
        catch (RunNotFoundException)
        {
            // Perhaps an earlier attempt has deleted it, and its answer was lost.
        }
    }

    /// <inheritdoc/>
    public async Task<RunPage> ListAsync(string? after = null, int limit = 50, CancellationToken cancellationToken = default)
    {
        var query = limit.ToString(CultureInfo.InvariantCulture) + (after is null ? "" : $"&after={Uri.EscapeDataString(after)}");
        return Read<RunPage>(
            await Call(HttpMethod.Get, $"api/runs?limit={query}", null, cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Closes the connections. The runs go on.</summary>
    public void Dispose() => node.Dispose();

    private static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, StatusJson.Options)!;

    private static string Route(string runId, string part) =>
        RunId.IsValid(runId) ? $"api/runs/{runId}{part}" : throw new RunNotFoundException(runId);

    private Task<byte[]> CallRun(HttpMethod method, string runId, string part, CancellationToken cancellationToken) =>
        Call(method, Route(runId, part), runId, cancellationToken);

    private Task<byte[]> Call(
        HttpMethod method, string route, string? runId, CancellationToken cancellationToken,
        Action<HttpRequestMessage>? fill = null) =>
        reconnection.Call(() => node.Exchange(method, route, runId, fill, cancellationToken), cancellationToken);

    private async IAsyncEnumerable<RunStatus> Events(string runId, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        silence.CancelAfter(LongestSilence);
        using var response =
            await node.Open(HttpMethod.Get, Route(runId, "/events"), runId, null, silence.Token).ConfigureAwait(false);
        var stream = await response.Content.ReadAsStreamAsync(silence.Token).ConfigureAwait(false);
        var events = SseParser.Create(stream, (name, json) => name == "status" ? Read<RunStatus>(json) : null);
        await foreach (var item in events.EnumerateAsync(silence.Token).ConfigureAwait(false))
        {
            silence.CancelAfter(Timeout.InfiniteTimeSpan);
            if (item.Data is { } status)
            {
                yield return status;
            }

            silence.CancelAfter(LongestSilence);
        }
    }
}
