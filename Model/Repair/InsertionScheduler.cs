namespace OrleansSched.Model;

/// <summary>An operation in a priority list, and what is wanted for it. A pin overrules all of that.</summary>
/// <param name="Operation">The operation.</param>
/// <param name="Machine">Its machine; without one it goes where it ends first.</param>
/// <param name="KeepsOrder">Whether it stays behind the earlier such operations of its machine, whatever gaps they leave.</param>
/// <param name="Start">When it is to start. Without waiting, that only decides who gets a resource first.</param>
internal sealed record Placement(int Operation, int? Machine = null, bool KeepsOrder = false, long Start = 0);

/// <summary>An operation in a machine's sequence, timed as if every resource had units enough.</summary>
/// <param name="Option">The operation on its machine.</param>
/// <param name="Level">Its speed level.</param>
/// <param name="Slot">Its times.</param>
/// <param name="JobReady">When its job is there.</param>
/// <param name="Waits">Whether it has a wanted start.</param>
internal sealed record Insertion(MachineOption Option, int Level, Slot Slot, long JobReady, bool Waits);

/// <summary>
/// Turns a priority list into a schedule of any shop. Pinned starts are placed first. Each other operation then follows all that
/// it waits for into the first gap where it delays nobody. <see cref="SerialDispatch"/> shares the resources out afterwards.
/// </summary>
internal sealed class InsertionScheduler
{
    private readonly ScaledShop shop;
    private readonly OperationTable table;
    private readonly Func<int, ScaledMachine, int> levelOf;
    private readonly List<Insertion>[] rows;

    /// <summary>By machine: the position behind the last operation that keeps its order.</summary>
    private readonly int[] inOrder;

    /// <summary>By operation.</summary>
    private readonly Placement[] placements;
    private readonly long[] ends;
    private readonly bool[] isInserted, isVisited;

    private InsertionScheduler(ScaledShop shop, IReadOnlyList<Placement> list, Func<int, ScaledMachine, int> levelOf)
    {
        this.shop = shop;
        table = shop.Operations;
        this.levelOf = levelOf;
        rows = [.. shop.Machines.Select(_ => new List<Insertion>())];
        inOrder = new int[shop.MachineCount];
        ends = new long[table.Count];
        isInserted = new bool[table.Count];
        isVisited = new bool[table.Count];
        placements = new Placement[table.Count];
        foreach (var placement in list)
        {
            placements[placement.Operation] = placement;
        }
    }

    /// <summary>The schedule, and whether it is known to break a rule. It may also miss a deadline.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="list">Every operation. One that stands twice has its first place, and what its last entry wants.</param>
    /// <param name="levelOf">An operation's speed level on a machine.</param>
    /// <param name="mayReorder">Whether an operation may let others pass, to avoid a changeover that breaks a rule.</param>
    public static (Schedule Schedule, bool IsBroken) Build(
        ScaledShop shop, IReadOnlyList<Placement> list, Func<int, ScaledMachine, int> levelOf, bool mayReorder)
    {
        var scheduler = new InsertionScheduler(shop, list, levelOf);
        scheduler.InsertPinned([.. list.Select(placement => placement.Operation).Reverse().Distinct().Reverse()]);
        foreach (var placement in list)
        {
            scheduler.InsertAfterPredecessors(placement.Operation);
        }

        return SerialDispatch.Of(shop, scheduler.rows, mayReorder);
    }

    /// <summary>
    /// The operations with a pinned start, in time order. At the head of a list, they put what they wait for first.
    /// </summary>
    public static Placement[] PinsFirst(ScaledShop shop) =>
        [.. Pinned(shop, Enumerable.Range(0, shop.Operations.Count)).Select(operation => new Placement(operation))];

    /// <summary>
    /// Of pins at one time, those that take no time come first, led by one with a setup, and else as they are listed.
    /// </summary>
    private static IEnumerable<int> Pinned(ScaledShop shop, IEnumerable<int> operations) =>
        from operation in operations
        let option = shop.Operations.Options(operation)[0]
        let machine = shop.Machines[option.Machine]
        let start = machine.PinnedStart(option.Candidate)
        where start >= 0
        orderby start, machine.Duration(option.Candidate, 0) > 0, machine.LeastSetup(option.Candidate) == 0
        select operation;

    private void InsertPinned(int[] listed)
    {
        if (shop.IsPermutation)
        {
            foreach (var job in PinRepair.Pinned(shop, listed.Select(table.JobOf).Distinct()))
            {
                InsertJob(job, rows[0].Count);
            }

            return;
        }

        foreach (var operation in Pinned(shop, listed))
        {
            InsertOperation(operation, atEnd: true);
        }
    }

    /// <summary>Depth first, with a stack of its own: a chain of jobs can be thousands long.</summary>
    private void InsertAfterPredecessors(int last)
    {
        var path = new Stack<(int Operation, int Next)>([(last, 0)]);
        while (path.TryPop(out var top))
        {
            var (operation, next) = top;
            var predecessors = table.Predecessors(operation);
            if (isVisited[operation])
            {
                continue;
            }

            if (next < predecessors.Length)
            {
                path.Push((operation, next + 1));
                path.Push((predecessors[next], 0));
                continue;
            }

            isVisited[operation] = true;
            if (!isInserted[operation] && shop.IsPermutation)
            {
                InsertJob(table.JobOf(operation), FirstPosition(operation, 0, shop.JobReady(operation, ends)));
            }
            else if (!isInserted[operation])
            {
                InsertOperation(operation, atEnd: false);
            }
        }
    }

    private void InsertOperation(int operation, bool atEnd)
    {
        var jobReady = shop.JobReady(operation, ends);
        var wanted = placements[operation].Machine;
        var (position, best) = table.Options(operation).Where(option => (wanted ?? option.Machine) == option.Machine)
            .Select(FirstFit).MinBy(each => (each.Insertion.Slot.IsBroken, each.Insertion.Slot.End));
        Insert(operation, best, position, movesOrder: !atEnd);

        (int Position, Insertion Insertion) FirstFit(MachineOption option)
        {
            var count = rows[option.Machine].Count;
            for (var k = atEnd ? count : FirstPosition(operation, option.Machine, jobReady); k < count; k++)
            {
                if (HasRoom(option, k) && At(operation, option, k, jobReady) is { Slot.IsBroken: false } fitting)
                {
                    return (k, fitting);
                }
            }

            return (count, At(operation, option, count, jobReady));
        }
    }

    /// <summary>In a flow shop a job takes the same position on all machines.</summary>
    private void InsertJob(int job, int firstPosition)
    {
        var first = table.First(job);
        var stages = new Insertion[shop.MachineCount];
        var position = firstPosition;
        while (!Fits() && position < rows[0].Count)
        {
            position++;
        }

        foreach (var (m, insertion) in stages.Index())
        {
            Insert(first + m, insertion, position, movesOrder: PinRepair.FirstPin(shop, job) < 0);
        }

        bool Fits()
        {
            var jobReady = shop.JobReady(first, ends);
            for (var m = 0; m < stages.Length; m++)
            {
                stages[m] = At(first + m, new(m, job), position, jobReady);
                jobReady = stages[m].Slot.End;
            }

            return stages.All(stage => !stage.Slot.IsBroken);
        }
    }

    /// <summary>Behind all that has ended when the job is there, which is found by bisection.</summary>
    private int FirstPosition(int operation, int m, long jobReady)
    {
        var low = placements[operation].KeepsOrder ? inOrder[m] : 0;
        var high = rows[m].Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (rows[m][middle].Slot.End <= jobReady)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>A quick test that rules most gaps out.</summary>
    private bool HasRoom(MachineOption option, int position)
    {
        var row = rows[option.Machine];
        var machine = shop.Machines[option.Machine];
        var gap = row[position].Slot.Start - (position == 0 ? 0 : row[position - 1].Slot.End);
        return gap >= machine.Duration(option.Candidate, machine.FastestLevel);
    }

    /// <summary>An operation at a position. Its slot is broken if it breaks a rule, or delays the next one.</summary>
    private Insertion At(int operation, MachineOption option, int position, long jobReady)
    {
        var (m, candidate) = option;
        var machine = shop.Machines[m];
        var before = rows[m].ElementAtOrDefault(position - 1);
        var previous = before?.Option.Candidate ?? ScaledMachine.NoJob;
        var setup = machine.Setup(previous, candidate);
        var level = levelOf(operation, machine);
        level = machine.IsOverlong(candidate, setup + machine.Duration(candidate, level)) ? machine.FastestLevel : level;
        var duration = machine.Duration(candidate, level);
        var slot = machine.Earliest(candidate, setup, duration, before?.Slot.End ?? 0, jobReady);
        var isBroken = slot.IsBroken || machine.IsForbidden(previous, candidate);
        var pin = machine.PinnedStart(candidate);
        var waits = pin == ScaledMachine.Unpinned && placements[operation].Start > 0;
        if (pin >= 0 && slot.IsBroken)
        {
            // An operation that comes between later may shorten the setup.
            slot = machine.StartingFrom(candidate, machine.LeastSetup(candidate), duration, pin);
        }
        else if (waits && placements[operation].Start > slot.Start)
        {
            slot = machine.StartingFrom(candidate, setup, duration, placements[operation].Start);
        }

        if (rows[m].ElementAtOrDefault(position) is { } next)
        {
            var then = machine.EarliestAfter(candidate, next.Option.Candidate, next.Level, slot.End, next.JobReady);
            isBroken |= then.IsBroken || then.Start > next.Slot.Start || machine.IsForbidden(candidate, next.Option.Candidate);
        }

        return new(option, level, slot with { IsBroken = isBroken }, jobReady, waits);
    }

    private void Insert(int operation, Insertion insertion, int position, bool movesOrder)
    {
        var m = insertion.Option.Machine;
        rows[m].Insert(position, insertion);
        ends[operation] = insertion.Slot.End;
        isInserted[operation] = true;
        inOrder[m] = movesOrder && placements[operation].KeepsOrder ? position + 1 : inOrder[m] + (position < inOrder[m] ? 1 : 0);
    }
}
