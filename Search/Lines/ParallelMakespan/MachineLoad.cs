using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>One parallel machine's sequence at full speed, with the setup before each job and its load.</summary>
internal sealed class MachineLoad(ShopTables<int> shop, ScaledMachine scaled, int index)
{
    /// <summary>The bits that hold a position in <see cref="CheapestGap"/>, which limits the number of jobs.</summary>
    public const int PositionBits = 20;

    private readonly MachineTables<int> machine = shop.Machines[index];
    private readonly int[] rowOf = shop.Rows;
    private readonly int[] durations =
        [.. Enumerable.Range(0, shop.Rows.Length).Select(job => (int)scaled.Duration(job, scaled.FastestLevel))];
    private readonly int[] jobs = new int[shop.Rows.Length];
    private readonly int[] rows = new int[shop.Rows.Length];

    /// <summary>The setup before each position; 0 after the last.</summary>
    private readonly int[] setups = new int[shop.Rows.Length + 1];

    public Calendar Calendar { get; } = scaled.Calendar;

    public int Count { get; private set; }

    /// <summary>The sum of its setups and processing times.</summary>
    public int Load { get; private set; }

    public ReadOnlySpan<int> Jobs => jobs.AsSpan(0, Count);

    /// <summary>Negative for a job that may not run here.</summary>
    public int Duration(int job) => durations[job];

    public int SetupAt(int position) => setups[position];

    /// <summary>
    /// The setup between the jobs at two positions, where -1 is the start of the line and <see cref="Count"/> its end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Setup(int from, int to) =>
        to == Count ? 0 : from < 0 ? machine.InitialSetups[rows[to]] : machine.Setup(rows[from], rows[to]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<int> sequence)
    {
        sequence.CopyTo(jobs);
        var load = 0;
        Count = sequence.Length;
        for (var k = 0; k < sequence.Length; k++)
        {
            rows[k] = rowOf[jobs[k]];
            setups[k] = Setup(k - 1, k);
            load += setups[k] + durations[jobs[k]];
        }

        Load = load;
        setups[Count] = 0;
    }

    public void CopyFrom(MachineLoad other)
    {
        Count = other.Count;
        Load = other.Load;
        other.Jobs.CopyTo(jobs);
        other.rows.AsSpan(0, Count).CopyTo(rows);
        other.setups.AsSpan(0, Count + 1).CopyTo(setups);
    }

    /// <summary>The least that the setups can grow by when a job is inserted, and where.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Growth, int Position) CheapestGap(int job)
    {
        var before = machine.SetupsBefore(rowOf[job]);
        var after = machine.SetupsAfter(rowOf[job]);
        var line = rows.AsSpan(0, Count);
        var old = setups.AsSpan(0, line.Length);

        // The growth and the position share one number, so that the minimum needs no branch.
        long into = machine.InitialSetups[rowOf[job]];
        var least = long.MaxValue / 2;
        for (var k = 0; k < line.Length; k++)
        {
            var margin = (((into + after[line[k]] - old[k]) << PositionBits) | (uint)k) - least;
            least += margin & (margin >> 63);
            into = before[line[k]];
        }

        least = Math.Min(least, (into << PositionBits) | (uint)line.Length);
        return ((int)(least >> PositionBits), (int)(least & ((1 << PositionBits) - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int position, int job)
    {
        Load -= setups[position];
        Shift(position, position + 1);
        jobs[position] = job;
        rows[position] = rowOf[job];
        setups[position] = Setup(position - 1, position);
        setups[position + 1] = Setup(position, position + 1);
        Load += setups[position] + durations[job] + setups[position + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int position, int length)
    {
        for (var k = position; k < position + length; k++)
        {
            Load -= setups[k] + durations[jobs[k]];
        }

        Load -= setups[position + length];
        Shift(position + length, position);
        setups[position] = Setup(position - 1, position);
        Load += setups[position];
    }

    /// <summary>Lets the runs [a, b) and [b, c) trade places.</summary>
    public void Rotate(int a, int b, int c)
    {
        Segments.Exchange(jobs, a, b, b, c);
        Set(Jobs);
    }

    /// <summary>When the last job ends, with the machine's breaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long End()
    {
        var froms = machine.ClosedFrom;
        var tos = machine.ClosedTo;
        if (Load <= froms[0])
        {
            return Load;
        }

        long clock = 0;
        for (int k = 0, next = 0; k < Count; k++)
        {
            var length = setups[k] + durations[jobs[k]];
            for (; clock + length > froms[next]; next++)
            {
                clock = Math.Max(clock, tos[next]);
            }

            clock += length;
        }

        return clock;
    }

    /// <summary>When a load would end if jobs could pause over breaks: never after <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndIfPausing(long load)
    {
        var froms = machine.ClosedFrom;
        var tos = machine.ClosedTo;
        for (var next = 0; load > froms[next]; next++)
        {
            load += tos[next] - froms[next];
        }

        return load;
    }

    private void Shift(int from, int to)
    {
        jobs.AsSpan(from..Count).CopyTo(jobs.AsSpan(to));
        rows.AsSpan(from..Count).CopyTo(rows.AsSpan(to));
        setups.AsSpan(from..(Count + 1)).CopyTo(setups.AsSpan(to));
        Count += to - from;
    }
}
