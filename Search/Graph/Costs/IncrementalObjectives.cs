using System.Runtime.CompilerServices;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>What an operation adds to each objective that sums over operations: setup time, energy and its cost.</summary>
[InlineArray(3)]
internal struct OperationTerms
{
    private long first;
}

/// <summary>When each job of a schedule ends.</summary>
internal interface ICompletions
{
    long this[int job] { get; }
}

/// <summary>Keeps a schedule's criteria up to date as operations move.</summary>
internal sealed class IncrementalObjectives
{
    private readonly Criteria criteria;
    private readonly (int Index, OperationObjective Function)[] operationSums;
    private readonly (int Index, CompletionObjective Function)[] jobSums;
    private readonly (int Index, CompletionObjective Function)[] maxima;
    private readonly long[] totals;
    private readonly long[] kept;
    private readonly long[] targets;

    /// <summary>For each maximum, whether a term that reached it has fallen.</summary>
    private readonly bool[] isStale;

    public IncrementalObjectives(Criteria criteria)
    {
        this.criteria = criteria;
        var functions = criteria.Problem.Functions.Index().ToList();
        operationSums = Of<OperationObjective>(isMaximum: false);
        jobSums = Of<CompletionObjective>(isMaximum: false);
        maxima = Of<CompletionObjective>(isMaximum: true);
        totals = new long[criteria.Count];
        kept = new long[criteria.Count];
        targets = new long[functions.Count];
        isStale = new bool[functions.Count];

        (int, T)[] Of<T>(bool isMaximum)
            where T : ObjectiveFunction =>
        [
            .. functions.Where(each => each.Item is T && each.Item.IsMaximum == isMaximum)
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
            foreach (var (k, function) in jobSums)
            {
                totals[k] += function.Term(job, 0);
            }

            foreach (var (k, function) in maxima)
            {
                Change(k, 0, function.Term(job, 0));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(ref OperationTerms terms, in OperationTerms now)
    {
        for (var i = 0; i < operationSums.Length; i++)
        {
            totals[operationSums[i].Index] += now[i] - terms[i];
        }

        terms = now;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete(int job, long before, long after)
    {
        foreach (var (k, function) in jobSums)
        {
            totals[k] += function.Term(job, after) - function.Term(job, before);
        }

        foreach (var (k, function) in maxima)
        {
            Change(k, function.Term(job, before), function.Term(job, after));
        }
    }

    /// <summary>Finds again each maximum that may have fallen. Returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Finish<T>(T completions)
        where T : struct, ICompletions
    {
        var jobs = criteria.Problem.Shop.JobCount;
        var work = 0.0;
        foreach (var (k, function) in maxima)
        {
            if (isStale[k])
            {
                long most = 0;
                for (var job = 0; job < jobs; job++)
                {
                    most = Math.Max(most, function.Term(job, completions[job]));
                }

                totals[k] = most;
                isStale[k] = false;
                work += jobs * WorkEstimates.Term;
            }
        }

        return work;
    }

    public void SetTarget<T>(int objective, long target, T completions)
        where T : struct, ICompletions
    {
        if (target == targets[objective])
        {
            return;
        }

        var function = (CompletionObjective)criteria.Problem.Functions[objective];
        var excess = criteria.ExcessOf(objective);
        targets[objective] = target;
        totals[excess] = 0;
        for (var job = 0; job < criteria.Problem.Shop.JobCount; job++)
        {
            totals[excess] += Math.Max(0, function.Term(job, completions[job]) - target);
        }

        Keep();
    }

    /// <summary>The value beyond which the terms of a maximum count towards its excess.</summary>
    public long Target(int objective) => targets[objective];

    /// <summary>Changes a criterion that is a sum.</summary>
    public void Add(int criterion, long change) => totals[criterion] += change;

    public void Keep() => totals.AsSpan().CopyTo(kept);

    public void Undo()
    {
        kept.AsSpan().CopyTo(totals);
        isStale.AsSpan().Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int k, long before, long after)
    {
        isStale[k] = after < totals[k] && (isStale[k] || before == totals[k]);
        totals[k] = Math.Max(totals[k], after);
        if (criteria.ExcessOf(k) is not Criteria.None and var excess)
        {
            totals[excess] += Math.Max(0, after - targets[k]) - Math.Max(0, before - targets[k]);
        }
    }
}
