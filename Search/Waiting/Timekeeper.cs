using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Waiting;

/// <summary>
/// Asks the plain rules where an operation lies and what it adds. Shifts, pauses and prices by the clock make those slow, and a
/// chain asks the same again and again, so there it remembers the latest answers. That changes no number.
/// </summary>
internal sealed class Timekeeper
{
    private const int MostRemembered = 1 << 15;

    private readonly ScaledMachine[] machines;
    private readonly BlockMeasure[] measures;
    private readonly (Question Question, Slot Slot, BlockTerms Terms)[] forward;
    private readonly (Question Question, long Begin)[] backward;

    public Timekeeper(Problem problem)
    {
        var shop = problem.Shop;
        (machines, measures) = ([.. shop.Machines], [.. problem.Measures.OfType<BlockMeasure>()]);
        var size = shop.Wall is null && !shop.HasPauses ? 0
            : Math.Min(MostRemembered, BitOperations.RoundUpToPowerOf2((uint)(shop.JobCount * shop.StageCount)) * 512L);
        (forward, backward) = (new (Question, Slot, BlockTerms)[size], new (Question, long)[size]);
        Work = 1 + (measures.Any(measure => measure is EnergyCostMeasure) ? 0.5 : 0) + (shop.HasCalendars ? 0.3 : 0)
            + (shop.Wall is null ? 0 : 1.2);
    }

    /// <summary>About what timing and pricing an operation costs here, against 1 in the simplest shop.</summary>
    public double Work { get; }

    /// <summary>The operation's first slot from its hold on, and its terms. False if it breaks a rule or ends too late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Time(int m, int job, in Booking booking, long latest, out Slot slot, out BlockTerms terms)
    {
        var ready = Math.Max(booking.Free, booking.Hold);
        if (forward.Length == 0)
        {
            return Ask(m, job, booking, ready, latest, out slot, out terms);
        }

        var question = new Question(m + 1, job, booking.Previous, booking.Level, ready, booking.Free, booking.There);
        ref var known = ref forward[question.Hash & (forward.Length - 1)];
        if (known.Question != question)
        {
            known.Question = Ask(m, job, booking, ready, latest, out known.Slot, out known.Terms) ? question : default;
        }

        (slot, terms) = (known.Slot, known.Terms);
        return !slot.IsBroken && slot.End <= latest;
    }

    /// <summary>The last beginning at which an operation ends by a time; 0 if there is none.</summary>
    public long LatestBegin(int m, int job, long setup, long duration, long end)
    {
        if (backward.Length == 0)
        {
            return Ask();
        }

        var question = new Question(m + 1, job, 0, 0, end, setup, duration);
        ref var known = ref backward[question.Hash & (backward.Length - 1)];
        return (known.Question == question ? known : known = (question, Ask())).Begin;

        long Ask() => machines[m].EndingBy(job, setup, duration, end)?.Begin ?? 0;
    }

    public Slot Earliest(int m, int job, in Booking booking, long ready) => machines[m].Earliest(
        job, machines[m].Setup(booking.Previous, job), machines[m].Duration(job, booking.Level), ready, booking.There);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Ask(int m, int job, in Booking booking, long ready, long latest, out Slot slot, out BlockTerms terms)
    {
        (slot, terms) = (Earliest(m, job, booking, ready), default);
        if (slot.IsBroken || slot.End > latest)
        {
            return false;
        }

        var block = slot.ToBlock(job, m, booking.Level, booking.Previous == ScaledMachine.NoJob ? slot.Begin : booking.Free);
        for (var i = 0; i < measures.Length; i++)
        {
            terms[i] = measures[i].Term(block);
        }

        return true;
    }

    /// <summary>All that an answer depends on. Machines count from 1, so that an unused entry matches nothing.</summary>
    private readonly record struct Question(int Machine, int Job, int Previous, int Level, long Time, long Second, long Third)
    {
        public int Hash => (int)(Mix(Mix(Mix(Mix(Time, Second), Job), Previous), (Machine << 8) + Level) >>> 40);

        private static long Mix(long hash, long more) => (hash * -0x61C8864680B583EB) + (more * 0x2545F4914F6CDD1D);
    }
}
