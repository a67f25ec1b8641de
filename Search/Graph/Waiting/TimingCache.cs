using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Asks the plain rules where an operation lies and what it adds. Shifts, pauses and prices by the clock make those slow, and a
/// chain asks the same again and again, so there it remembers the latest answers. That changes no number.
/// </summary>
internal sealed class TimingCache
{
    private const int MostRemembered = 1 << 15;

    private readonly ScaledMachine[] machines;
    private readonly OperationObjective[] functions;
    private readonly (Question Question, Slot Slot, OperationTerms Terms)[] forward;
    private readonly (Question Question, long Begin)[] backward;

    public TimingCache(Problem problem)
    {
        var shop = problem.LineShop;
        machines = [.. shop.Machines];
        functions = [.. problem.Functions.OfType<OperationObjective>()];
        var size = shop.Wall is null && !shop.HasPauses ? 0
            : Math.Min(MostRemembered, BitOperations.RoundUpToPowerOf2((uint)(shop.JobCount * shop.StageCount)) * 512L);
        forward = new (Question, Slot, OperationTerms)[size];
        backward = new (Question, long)[size];
        Work = 1 + (functions.Any(function => function is EnergyCostObjective) ? 0.5 : 0) + (shop.HasCalendars ? 0.3 : 0)
            + (shop.Wall is null ? 0 : 1.2);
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
            return Ask(m, job, timing, ready, latest, out slot, out terms);
        }

        var question = new Question(m + 1, job, timing.Previous, timing.Level, ready, timing.MachineFree, timing.JobReady);
        ref var known = ref forward[question.Hash & (forward.Length - 1)];
        if (known.Question != question)
        {
            known.Question = Ask(m, job, timing, ready, latest, out known.Slot, out known.Terms) ? question : default;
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
            return Ask();
        }

        var question = new Question(m + 1, job, 0, 0, end, setup, duration);
        ref var known = ref backward[question.Hash & (backward.Length - 1)];
        return (known.Question == question ? known : known = (question, Ask())).Begin;

        long Ask() => machines[m].EndingBy(job, setup, duration, end)?.Begin ?? 0;
    }

    public Slot Earliest(int m, int job, in TimedOperation timing, long ready) =>
        machines[m].EarliestAfter(timing.Previous, job, timing.Level, ready, timing.JobReady);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Ask(int m, int job, in TimedOperation timing, long ready, long latest, out Slot slot, out OperationTerms terms)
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
    private readonly record struct Question(int Machine, int Job, int Previous, int Level, long Time, long Second, long Third)
    {
        public int Hash => (int)(Mix(Mix(Mix(Mix(Time, Second), Job), Previous), (Machine << 8) + Level) >>> 40);

        private static long Mix(long hash, long more) => (hash * -0x61C8864680B583EB) + (more * 0x2545F4914F6CDD1D);
    }
}
