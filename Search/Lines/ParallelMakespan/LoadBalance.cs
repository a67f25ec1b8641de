using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Parallel machines with their jobs, a cost, and one move that can be undone. The makespan has wide plateaus, so the cost is
/// Σ load_m + surcharge · pressure_m · max(0, end_m − target), with pressures that act as Lagrange multipliers.
/// </summary>
internal sealed class LoadBalance
{
    /// <summary>A tick past the target costs this more. Less would favour short setups, more an even finish.</summary>
    private const double Surcharge = 1.2;

    /// <summary>How fast a late machine's pressure grows in a sweep: slowly, so that the chain can follow.</summary>
    private const double PressureStep = 0.02;

    /// <summary>How fast every pressure returns to 1, against that growth. So a once late machine can fill again.</summary>
    private const double PressureDecay = 0.1;

    /// <summary>Stops the growth on a machine that cannot meet the target at all.</summary>
    private const double MostPressure = 100;

    private readonly MachineLoad[] machines;
    private readonly MachineLoad[] saved;
    private readonly List<int> touched = [];
    private readonly int[] machineOf;
    private readonly long[] ends;
    private readonly double[] costs;
    private readonly double[] pressures;
    private long target;

    public LoadBalance(Problem problem)
    {
        var tables = ShopTables.Of<int>(problem);
        machines = [.. problem.Shop.Machines.Select((machine, m) => new MachineLoad(tables, machine, m))];
        saved = [.. problem.Shop.Machines.Select((machine, m) => new MachineLoad(tables, machine, m))];
        machineOf = new int[problem.Shop.JobCount];
        ends = new long[machines.Length];
        costs = new double[machines.Length];
        pressures = [.. machines.Select(_ => 1.0)];
    }

    /// <summary>
    /// How much of the time lost before breaks counts, from 0 to 1. It changes with nearly every move, so a hot chain that
    /// counted it all could not tell good moves from lucky ones.
    /// </summary>
    public double WasteWeight { get; private set; }

    public long Makespan
    {
        get
        {
            long latest = 0;
            foreach (var end in ends)
            {
                latest = Math.Max(latest, end);
            }

            return latest;
        }
    }

    public double MeanOperation => (double)machines.Sum(machine => (long)machine.Load) / machineOf.Length;

    /// <summary>The cost without the move that is being tried.</summary>
    public double KeptCost => costs.Sum();

    public int[][] Sequences => [.. machines.Select(machine => machine.Jobs.ToArray())];

    public MachineLoad this[int machine] => machines[machine];

    /// <summary>A machine drawn in proportion to its number of jobs.</summary>
    public int DrawMachine(Rng rng) => machineOf[rng.Next(machineOf.Length)];

    /// <summary>The time that a machine loses because jobs cannot pause over its breaks.</summary>
    public long Waste(int machine) => ends[machine] - machines[machine].EndIfPausing(machines[machine].Load);

    public void Load(int[][] sequences)
    {
        for (var m = 0; m < machines.Length; m++)
        {
            machines[m].Set(sequences[m]);
            Adopt(m);
        }
    }

    /// <summary>
    /// Raises the pressure on the machines that are over the target, as the duals of the assignment would, and sets a new
    /// target. The median pressure stays 1, so a lone machine that holds the makespan up gets enough to give up a job.
    /// </summary>
    public void Retarget(long newTarget, double wasteWeight)
    {
        target = newTarget;
        WasteWeight = wasteWeight;
        for (var m = 0; m < machines.Length; m++)
        {
            pressures[m] += PressureStep * ((ends[m] > target ? pressures[m] : 0) + (PressureDecay * (1 - pressures[m])));
        }

        // The costs are about to be recomputed, so their array serves to find the median.
        pressures.CopyTo(costs, 0);
        Array.Sort(costs);
        var median = costs[(costs.Length - 1) / 2];
        for (var m = 0; m < machines.Length; m++)
        {
            pressures[m] = Math.Min(MostPressure, pressures[m] / median);
            costs[m] = Cost(m, machines[m], ends[m]);
        }
    }

    /// <summary>What more load would add to a machine's cost, if it lost no time before breaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfMore(int m, int load)
    {
        var machine = machines[m];
        return load + Excess(m, machine.EndIfPausing(machine.Load + load)) - Excess(m, machine.EndIfPausing(machine.Load));
    }

    /// <summary>A machine, to be changed as part of the move.</summary>
    public MachineLoad Touch(int machine)
    {
        if (!touched.Contains(machine))
        {
            touched.Add(machine);
            saved[machine].CopyFrom(machines[machine]);
        }

        return machines[machine];
    }

    /// <summary>What the move adds to the cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change()
    {
        double change = 0;
        foreach (var m in touched)
        {
            change += Cost(m, machines[m], machines[m].End()) - costs[m];
        }

        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        foreach (var m in touched)
        {
            Adopt(m);
            costs[m] = Cost(m, machines[m], ends[m]);
        }

        touched.Clear();
    }

    /// <summary>The cost from the sequences alone. For assertions, between moves, when the saved copies are unused.</summary>
    public double RecomputeCost()
    {
        double cost = 0;
        for (var m = 0; m < machines.Length; m++)
        {
            saved[m].Set(machines[m].Jobs);
            cost += Cost(m, saved[m], saved[m].End());
        }

        return cost;
    }

    public void Undo()
    {
        foreach (var m in touched)
        {
            (machines[m], saved[m]) = (saved[m], machines[m]);
        }

        touched.Clear();
    }

    /// <summary>The target and the costs are not kept: every sweep begins by setting them.</summary>
    public void Persist(StateSerializer serializer)
    {
        List<int[]> sequences = [.. Sequences];
        serializer.Sync(sequences, serializer.Sync);
        Load([.. sequences]);
        serializer.Fixed(pressures);
    }

    private void Adopt(int m)
    {
        ends[m] = machines[m].End();
        foreach (var job in machines[m].Jobs)
        {
            machineOf[job] = m;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(int m, double end) => Surcharge * pressures[m] * double.MaxNative(0, end - target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(int m, MachineLoad machine, long end)
    {
        var pausing = machine.EndIfPausing(machine.Load);
        return machine.Load + Excess(m, pausing + (WasteWeight * (end - pausing)));
    }
}
