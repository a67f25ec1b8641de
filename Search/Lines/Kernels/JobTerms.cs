using System.Numerics;
using System.Runtime.CompilerServices;
using static OrleansSched.Search.Lines.JobTerms;

namespace OrleansSched.Search.Lines;

/// <summary>The forms of objective on completions C_j, with references d_j and weights w_j, that have a loop in lanes.</summary>
internal static class JobTerms
{
    public enum Form
    {
        /// <summary>max C_j, which on one line is the last.</summary>
        Last,

        /// <summary>Σ T_j, where T_j = max(0, C_j − d_j).</summary>
        LateSum,

        /// <summary>Σ w_j·T_j.</summary>
        WeightedLateSum,

        /// <summary>max T_j.</summary>
        LateMax,

        /// <summary>Σ w_j·U_j, where U_j is 1 if C_j exceeds d_j.</summary>
        LateWeight,

        /// <summary>Σ E_j, where E_j = max(0, d_j − C_j).</summary>
        EarlySum,

        /// <summary>max E_j.</summary>
        EarlyMax,
    }

    /// <summary>The form of the maximum or the sum of a function's terms; null if there is no loop for it.</summary>
    public static Form? FormOf(CompletionObjective function, bool isMaximum)
    {
        var isWeighted = function.Weights.ContainsAnyExceptInRange(0, 1);
        var isMakespan = !function.References.ContainsAnyExcept(0) && !function.Weights.Contains(0);
        return (function.Deviation, isMaximum, isWeighted) switch
        {
            (Deviation.IsLate, false, _) => Form.LateWeight,
            (Deviation.Late, false, true) => Form.WeightedLateSum,
            (Deviation.Late, false, false) => Form.LateSum,
            (Deviation.Late, true, false) => isMakespan ? Form.Last : Form.LateMax,
            (Deviation.Early, false, false) => Form.EarlySum,
            (Deviation.Early, true, false) => Form.EarlyMax,
            _ => null,
        };
    }
}

/// <summary>A <see cref="CompletionObjective"/>, or its excess, over lanes of completions: a tight loop for each form.</summary>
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
        form = FormOf(function, isMaximum) ?? throw new ArgumentException("No loop has this form.", nameof(function));
        SetTarget(0);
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
