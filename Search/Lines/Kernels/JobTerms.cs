using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>A <see cref="CompletionObjective"/>, or its excess, over lanes of completions: one tight loop for each form.</summary>
internal sealed class JobTerms<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly CompletionObjective function;
    private readonly long horizon;
    private readonly Form form;
    private readonly T[] references;
    private readonly T[] weights;

    public JobTerms(CompletionObjective function, bool isMaximum, long horizon)
    {
        this.function = function;
        this.horizon = horizon;
        references = new T[function.Weights.Length];
        weights = [.. function.Weights.ToArray().Select(T.CreateSaturating)];
        SetTarget(0);
        var isWeighted = function.Weights.ContainsAnyExceptInRange(0, 1);
        form = (function.Deviation, isMaximum, isWeighted) switch
        {
            (Deviation.IsLate, false, _) => Form.LateWeight,
            (Deviation.Late, false, true) => Form.WeightedLateSum,
            (Deviation.Late, false, false) => Form.LateSum,
            (Deviation.Late, true, false) => references.AsSpan().ContainsAnyExcept(T.Zero) ? Form.LateMax : Form.Last,
            (Deviation.Early, _, false) => isMaximum ? Form.EarlyMax : Form.EarlySum,
            _ => throw new NotSupportedException("The lanes have no loop for this form of measure."),
        };
    }

    private enum Form
    {
        Last,
        LateSum,
        WeightedLateSum,
        LateMax,
        LateWeight,
        EarlySum,
        EarlyMax,
    }

    /// <summary>
    /// Moves the references so that only what exceeds the target counts. A job of weight 0 gets one that it never passes.
    /// </summary>
    public void SetTarget(long target)
    {
        for (var job = 0; job < references.Length; job++)
        {
            var counts = function.Weights[job] > 0;
            var reference = function.References[job];
            references[job] = T.CreateChecked(function.Deviation == Deviation.Early
                ? (counts ? Math.Max(0, reference - target) : 0)
                : (counts ? Math.Min(horizon, reference + target) : horizon));
        }
    }

    /// <summary>Adds to <paramref name="value"/> the terms of some jobs that follow each other on a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TLanes Add<TLanes>(TLanes value, ReadOnlySpan<int> jobs, ReadOnlySpan<TLanes> ends)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        var due = references;
        var weight = weights;
        ends = ends[..jobs.Length];
        switch (form)
        {
            case Form.Last:
                return jobs.IsEmpty ? value : TLanes.Max(value, ends[^1]);
            case Form.LateSum:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value += TLanes.Max(ends[k] - TLanes.All(due[jobs[k]]), default);
                }

                return value;
            case Form.WeightedLateSum:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value += TLanes.Max(ends[k] - TLanes.All(due[jobs[k]]), default) * TLanes.All(weight[jobs[k]]);
                }

                return value;
            case Form.LateMax:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value = TLanes.Max(value, ends[k] - TLanes.All(due[jobs[k]]));
                }

                return value;
            case Form.LateWeight:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value += TLanes.Greater(ends[k], TLanes.All(due[jobs[k]])) & TLanes.All(weight[jobs[k]]);
                }

                return value;
            case Form.EarlySum:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value += TLanes.Max(TLanes.All(due[jobs[k]]) - ends[k], default);
                }

                return value;
            default:
                for (var k = 0; k < jobs.Length; k++)
                {
                    value = TLanes.Max(value, TLanes.All(due[jobs[k]]) - ends[k]);
                }

                return value;
        }
    }
}
