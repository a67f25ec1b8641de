using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A smooth estimate of the makespan of job orders, one to a lane. A stage of k machines takes in a job every p / k and lets it
/// out p later: <c>start = max(free, arrival)</c>, <c>free = start + p / k</c>, <c>arrival = start + p</c>. The maximum is
/// rounded off, so an order gains from keeping a queue before each stage. Real decoding jumps by a duration with any change,
/// which in a long order hides such trends.
/// </summary>
internal sealed class FluidEstimate(StageTables tables, double meanDuration)
{
    private const int Lanes = StageDecoder.Lanes;

    /// <summary>Two times that are closer than this many mean durations both count in their maximum.</summary>
    private const double Softness = 1.2;

    private readonly float[][] durations =
        [.. tables.Work.Select(stage => Array.ConvertAll(stage, work => (float)(work >> tables.JobBits)))];
    private readonly float[] arrivals = new float[tables.Jobs * Lanes], work = new float[tables.Jobs * Lanes];
    private readonly float[] free = new float[Lanes];
    private readonly float width = (float)(Softness * meanDuration);

    /// <summary>Estimates some orders, given by position and then lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(ReadOnlySpan<int> orders, Span<double> makespans)
    {
        Array.Clear(arrivals);
        for (var stage = 0; stage < durations.Length; stage++)
        {
            var byJob = durations[stage];
            var gathered = work.AsSpan(0, orders.Length);
            for (var i = 0; i < orders.Length; i++)
            {
                gathered[i] = byJob[orders[i]];
            }

            RunStage(1f / tables.Machines[stage].Length);
        }

        makespans.Clear();
        for (var i = 0; i < arrivals.Length; i++)
        {
            makespans[i % Lanes] = double.MaxNative(makespans[i % Lanes], arrivals[i]);
        }
    }

    /// <summary>The smooth maximum is <c>max(a, b) + max(0, w − |a − b|)² / 4w</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStage(float share)
    {
        var times = MemoryMarshal.Cast<float, Vector<float>>(arrivals.AsSpan());
        var lengths = MemoryMarshal.Cast<float, Vector<float>>(work.AsSpan());
        var taken = MemoryMarshal.Cast<float, Vector<float>>(free.AsSpan());
        var soft = new Vector<float>(width);
        var scale = new Vector<float>(1 / (4 * width));
        taken.Clear();
        for (var i = 0; i < times.Length; i++)
        {
            ref var stageFree = ref taken[i & (taken.Length - 1)];
            var closeness = Vector.MaxNative(soft - Vector.Abs(stageFree - times[i]), Vector<float>.Zero);
            var start = Vector.MaxNative(stageFree, times[i]) + (closeness * closeness * scale);
            stageFree = start + (lengths[i] * share);
            times[i] = start + lengths[i];
        }
    }
}
