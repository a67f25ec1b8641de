namespace OrleansSched.Grains;

/// <summary>The search grains of a run's stages.</summary>
internal static class StageGrains
{
    public static ISearchGrain Search(this IGrainFactory grains, RunRecord record, int stage, int index)
    {
        var key = new SearchId(record.Work, stage, index).ToString();
        return record.Stages[stage].IsSubproblems ? grains.GetGrain<ISubproblemGrain>(key) : grains.GetGrain<IIslandGrain>(key);
    }

    /// <summary>Deletes the checkpoints of the stages before one. What fails is tried again with the next call.</summary>
    public static async Task Release(this IGrainFactory grains, RunRecord record, int before)
    {
        await Task.WhenAll(
            from stage in Enumerable.Range(record.ReleasedStages, before - record.ReleasedStages)
            from index in Enumerable.Range(0, record.Stages[stage].Tasks.Length)
            select grains.Search(record, stage, index).Release());
        record.ReleasedStages = Math.Max(record.ReleasedStages, before);
    }
}
