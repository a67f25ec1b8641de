using OrleansSched.Search.Core;

namespace OrleansSched.Search.Papers;

/// <summary>Bektur's method 2: slows random jobs of one order down, as far as the slack of its on-time jobs allows.</summary>
internal sealed class SlowDown
{
    private readonly SpeedLadder ladder;
    private readonly ScaledMachine machine;
    private readonly int[] order;

    /// <summary>For each position before the tardy tail, the least slack of an on-time job from there on.</summary>
    private readonly long[] room;
    private readonly long[] roomLeft;
    private readonly int[] open;

    /// <param name="problem">The problem.</param>
    /// <param name="order">A feasible order.</param>
    /// <param name="topLevels">Every job's top speed.</param>
    /// <param name="spare">How many more jobs may be tardy than are at that speed. The last on-time jobs are given up.</param>
    public SlowDown(Problem problem, int[] order, int[] topLevels, long spare)
    {
        ladder = SpeedLadder.Of(problem);
        machine = problem.Shop.Machines[0];
        this.order = order;
        var slacks = ladder.Slacks(order, topLevels);
        var tail = order.Length;
        for (; tail > 0; tail--)
        {
            var isOnTime = slacks[tail - 1] >= 0 && problem.Shop.Due(order[tail - 1]) is not null;
            if (isOnTime && spare <= 0)
            {
                break;
            }

            spare -= isOnTime ? 1 : 0;
        }

        room = slacks[..tail];
        for (var at = tail - 2; at >= 0; at--)
        {
            room[at] = room[at] < 0 ? room[at + 1] : Math.Min(room[at], room[at + 1]);
        }

        roomLeft = new long[tail];
        open = new int[tail];
    }

    /// <summary>One application, from the top speed. A break may delay a job by more than the slack counts on.</summary>
    /// <param name="levels">Receives each job's speed level.</param>
    /// <param name="rng">The search's generator.</param>
    /// <param name="entrants">
    /// Of so many random jobs, the one that saves most for its delay is slowed. The paper draws one.
    /// </param>
    public void Apply(int[] levels, Rng rng, int entrants = 1)
    {
        Array.Fill(levels, machine.FastestLevel);
        ladder.SlowFully(order.AsSpan(room.Length), levels);
        room.CopyTo(roomLeft, 0);
        for (var at = 0; at < open.Length; at++)
        {
            open[at] = at;
        }

        for (var count = open.Length; count > 0;)
        {
            var pick = rng.Next(count);
            for (var drawn = 1; drawn < entrants; drawn++)
            {
                var rival = rng.Next(count);
                pick = Gain(order[open[rival]]) > Gain(order[open[pick]]) ? rival : pick;
            }

            var job = order[open[pick]];
            var level = ladder.Slower(job, levels[job]);
            if (level != SpeedLadder.None
                && TryDelay(open[pick], machine.Duration(job, level) - machine.Duration(job, levels[job])))
            {
                levels[job] = level;
            }
            else
            {
                count--;
                open[pick] = open[count];
            }
        }

        double Gain(int job) => ladder.Gain(job, levels[job]);
    }

    private bool TryDelay(int position, long delay)
    {
        if (delay > roomLeft[position])
        {
            return false;
        }

        foreach (ref var later in roomLeft.AsSpan(position))
        {
            later -= delay;
        }

        for (var at = position - 1; at >= 0 && roomLeft[at] > roomLeft[position]; at--)
        {
            roomLeft[at] = roomLeft[position];
        }

        return true;
    }
}
