namespace Coterie.Algorithms.Teamwork;

/// <summary>What a worker's silo does for a kernel.</summary>
public interface IJobHost
{
    /// <summary>
    /// A view for one thread. What it has loaded stays in memory as long as the view, so take a new one for each piece of work.
    /// </summary>
    IGraphView OpenGraph();

    /// <summary>The same, for loading one run of consecutive vertices. A host need not keep those rows for later views.</summary>
    IGraphView OpenForScan() => OpenGraph();

    /// <summary>Cuts the vertices into ranges with about as many edges each. Returns their starts, and the end of the last.</summary>
    int[] ShareOut(int parts);

    void Report(string phase, double fraction);

    /// <summary>Tells the user something while the job runs. Only the leader is heard.</summary>
    void Note(string note);

    /// <summary>Takes memory beyond the job's estimate, up to this much in all. Ends the attempt if other jobs hold it.</summary>
    void Reserve(long bytes);

    /// <summary>Says that this is a good time, since the kernel has let go of large arrays and will soon want others.</summary>
    void CollectGarbage()
    {
    }

    /// <summary>Only the leader is ever told yes.</summary>
    bool WantsCheckpoint(bool atPhaseBoundary);

    /// <summary>Stores the state in the background.</summary>
    void SaveCheckpoint(Bundle state);
}
