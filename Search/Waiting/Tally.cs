using System.Runtime.CompilerServices;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Waiting;

/// <summary>Keeps a timetable's criteria up to date as operations move.</summary>
internal sealed class Tally
{
    private readonly Criteria criteria;
    private readonly (int Index, BlockMeasure Measure)[] blockSums;
    private readonly (int Index, JobMeasure Measure)[] jobSums;
    private readonly (int Index, JobMeasure Measure)[] maxima;
    private readonly long[] totals;
    private readonly long[] kept;
    private readonly long[] targets;

    /// <summary>For each maximum, whether a term that reached it has fallen.</summary>
    private readonly bool[] isInDoubt;

    public Tally(Criteria criteria)
    {
        this.criteria = criteria;
        var measures = criteria.Problem.Measures.Index().ToList();
        blockSums = Of<BlockMeasure>(isMaximum: false);
        (jobSums, maxima) = (Of<JobMeasure>(isMaximum: false), Of<JobMeasure>(isMaximum: true));
        (totals, kept) = (new long[criteria.Count], new long[criteria.Count]);
        (targets, isInDoubt) = (new long[measures.Count], new bool[measures.Count]);

        (int, T)[] Of<T>(bool isMaximum)
            where T : Measure =>
        [
            .. measures.Where(each => each.Item is T && each.Item.IsMaximum == isMaximum)
            .Select(each => (each.Index, (T)each.Item)),
        ];
    }

    public ReadOnlySpan<long> Totals => totals;

    public ReadOnlySpan<long> Objectives => totals.AsSpan(0, targets.Length);

    public ReadOnlySpan<long> Kept => kept;

    /// <summary>Sets the totals to those of operations that add nothing and of jobs that end at time 0.</summary>
    public void Clear()
    {
        Array.Clear(totals);
        for (var job = 0; job < criteria.Problem.Shop.JobCount; job++)
        {
            foreach (var (k, measure) in jobSums)
            {
                totals[k] += measure.Term(job, 0);
            }

            foreach (var (k, measure) in maxima)
            {
                Change(k, 0, measure.Term(job, 0));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(ref BlockTerms terms, in BlockTerms now)
    {
        for (var i = 0; i < blockSums.Length; i++)
        {
            totals[blockSums[i].Index] += now[i] - terms[i];
        }

        terms = now;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete(int job, long before, long after)
    {
        foreach (var (k, measure) in jobSums)
        {
            totals[k] += measure.Term(job, after) - measure.Term(job, before);
        }

        foreach (var (k, measure) in maxima)
        {
            Change(k, measure.Term(job, before), measure.Term(job, after));
        }
    }

    /// <summary>Finds again each maximum that may have fallen. Returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Finish(Completions completions)
    {
        var (jobs, work) = (criteria.Problem.Shop.JobCount, 0.0);
        foreach (var (k, measure) in maxima)
        {
            if (isInDoubt[k])
            {
                long most = 0;
                for (var job = 0; job < jobs; job++)
                {
                    most = Math.Max(most, measure.Term(job, completions[job]));
                }

                (totals[k], isInDoubt[k], work) = (most, false, work + (jobs * 0.08));
            }
        }

        return work;
    }

    public void SetTarget(int objective, long target, Completions completions)
    {
        if (target == targets[objective])
        {
            return;
        }

        var (measure, excess) = ((JobMeasure)criteria.Problem.Measures[objective], criteria.ExcessOf(objective));
        (targets[objective], totals[excess]) = (target, 0);
        for (var job = 0; job < criteria.Problem.Shop.JobCount; job++)
        {
            totals[excess] += Math.Max(0, measure.Term(job, completions[job]) - target);
        }

        Keep();
    }

    public void Keep() => totals.AsSpan().CopyTo(kept);

    public void Undo()
    {
        kept.AsSpan().CopyTo(totals);
        isInDoubt.AsSpan().Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int k, long before, long after)
    {
        isInDoubt[k] = after < totals[k] && (isInDoubt[k] || before == totals[k]);
        totals[k] = Math.Max(totals[k], after);
        if (criteria.ExcessOf(k) is not Criteria.None and var excess)
        {
            totals[excess] += Math.Max(0, after - targets[k]) - Math.Max(0, before - targets[k]);
        }
    }
}
