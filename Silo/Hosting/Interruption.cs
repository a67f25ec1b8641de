using System.Runtime.InteropServices;

namespace OrleansSched.Silo;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop. A later one ends the process as usual.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>One key press can arrive twice: from the terminal, and passed on by <c>dotnet run</c>.</summary>
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption() =>
        registrations =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal => PosixSignalRegistration.Create(signal, Handle)),
        ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstAt, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - firstAt < EchoMilliseconds;
        source.Cancel();
    }
}
