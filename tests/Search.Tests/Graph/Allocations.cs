namespace OrleansSched.Tests;

internal static class Allocations
{
    /// <summary>The bytes that some work allocates on this thread, once it has run before.</summary>
    public static long Of(Action work)
    {
        work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
