using Microsoft.Extensions.Options;
using OrleansSched.Search;

namespace OrleansSched.Grains;

/// <summary>What all the grains of one silo share.</summary>
internal sealed record SearchHost(
    IGrainFactory Grains,
    ComputePool Pool,
    RunCache Runs,
    Documents Documents,
    Silos Silos,
    Departure Departure,
    Metrics Metrics,
    TimeProvider Clock,
    IOptions<SearchHostOptions> Configuration,
    ILogger<SearchHost> Log)
{
    /// <summary>Names this build of the search code. A plan and a search's saved state mean nothing to any other.</summary>
    public static Guid Build { get; } = typeof(Methods).Module.ModuleVersionId;

    public SearchHostOptions Options => Configuration.Value;
}
