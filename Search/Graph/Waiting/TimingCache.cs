using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Times and prices an operation by the plain rules. Shifts, pauses and prices by the clock make those slow, and a chain asks the
/// same again and again, so there a direct-mapped cache holds the latest answers. That changes no number.
/// </summary>
internal sealed class TimingCache
{
    /// <summary>More entries miss less often, until the table outgrows the processor's own cache.</summary>
    private const long EntriesPerOperation = 512, MostEntries = 1 << 15;

    private readonly ScaledMachine[] machines;
    private readonly OperationObjective[] functions;
    private readonly (Query Query, Slot Slot, OperationTerms Terms)[] forward;
    private readonly (Query Query, long Begin)[] backward;

    public TimingCache(Problem problem)
    {
        var shop = problem.LineShop;
        machines = [.. shop.Machines];
        functions = [.. problem.Functions.OfType<OperationObjective>()];
        var operations = BitOperations.RoundUpToPowerOf2((uint)(shop.JobCount * shop.StageCount));
        var size = shop.Wall is null && !shop.HasPauses ? 0 : Math.Min(MostEntries, operations * EntriesPerOperation);
        forward = new (Query, Slot, OperationTerms)[size];
        backward = new (Query, long)[size];
        Work = 1 + (functions.Any(function => function is EnergyCostObjective) ? WorkEstimates.Tariff : 0)
            + (shop.HasCalendars ? WorkEstimates.Calendars : 0)
            + (shop.Wall is null ? 0 : WorkEstimates.WallClock);
    }

    /// <summary>About what timing and pricing an operation costs here, against 1 in the simplest shop.</summary>
    public double Work { get; }

    /// <summary>The operation's first slot from its hold on, and its terms. False if it breaks a rule or ends too late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Time(int m, int job, in TimedOperation timing, long latest, out Slot slot, out OperationTerms terms)
    {
        var ready = Math.Max(timing.MachineFree, timing.Hold);
        if (forward.Length == 0)
        {
            return Evaluate(m, job, timing, ready, latest, out slot, out terms);
        }

        var query = new Query(m + 1, job, timing.Previous, timing.Level, ready, timing.MachineFree, timing.JobReady);
        ref var known = ref forward[query.Hash & (forward.Length - 1)];
        if (known.Query != query)
        {
            known.Query = Evaluate(m, job, timing, ready, latest, out known.Slot, out known.Terms) ? query : default;
        }

        slot = known.Slot;
        terms = known.Terms;
        return !slot.IsBroken && slot.End <= latest;
    }

    /// <summary>The last beginning at which an operation ends by a time; 0 if there is none.</summary>
    public long LatestBegin(int m, int job, long setup, long duration, long end)
    {
        if (backward.Length == 0)
        {
            return Compute();
        }

        var query = new Query(m + 1, job, 0, 0, end, setup, duration);
        ref var known = ref backward[query.Hash & (backward.Length - 1)];
        if (known.Query != query)
        {
            known = (query, Compute());
        }

        return known.Begin;

        long Compute() => machines[m].EndingBy(job, setup, duration, end)?.Begin ?? 0;
    }

    public Slot Earliest(int m, int job, in TimedOperation timing, long ready) =>
        machines[m].EarliestAfter(timing.Previous, job, timing.Level, ready, timing.JobReady);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Evaluate(
        int m, int job, in TimedOperation timing, long ready, long latest, out Slot slot, out OperationTerms terms)
    {
        slot = Earliest(m, job, timing, ready);
        terms = default;
        if (slot.IsBroken || slot.End > latest)
        {
            return false;
        }

        var operation = slot.ToOperation(job, m, timing.Level, timing.Previous, timing.MachineFree);
        for (var i = 0; i < functions.Length; i++)
        {
            terms[i] = functions[i].Term(operation);
        }

        return true;
    }

    /// <summary>All that an answer depends on. Machines count from 1, so that an unused entry matches nothing.</summary>
    private readonly record struct Query(int Machine, int Job, int Previous, int Level, long Time, long Second, long Third)
    {
        /// <summary>Multiplicative hashing by two odd constants. The high bits are the well mixed ones.</summary>
        public int Hash => (int)(Mix(Mix(Mix(Mix(Time, Second), Job), Previous), (Machine << 8) + Level) >>> 40);

        private static long Mix(long hash, long more) => (hash * -0x61C8864680B583EB) + (more * 0x2545F4914F6CDD1D);
    }
}
