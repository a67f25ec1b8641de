namespace OrleansSched.Client;

/// <summary>A failure of a scheduler that is not a fault in the instance or the options.</summary>
public abstract class SchedulerException : Exception
{
    private protected SchedulerException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

/// <summary>A run that ended without a schedule.</summary>
/// <param name="message">Why.</param>
public sealed class RunFailedException(string message) : SchedulerException(message);

/// <summary>An id that names no run.</summary>
/// <param name="runId">The id.</param>
public sealed class RunNotFoundException(string runId) : SchedulerException($"There is no run {runId}.");

/// <summary>A submission that found the queue full. It may be tried again later.</summary>
/// <param name="message">The limit.</param>
public sealed class QueueFullException(string message) : SchedulerException(message);

/// <summary>A cluster that cannot be reached, or that refuses the token.</summary>
/// <param name="message">What happened.</param>
/// <param name="innerException">The last failure.</param>
public sealed class SchedulerUnavailableException(string message, Exception? innerException = null)
    : SchedulerException(message, innerException);
