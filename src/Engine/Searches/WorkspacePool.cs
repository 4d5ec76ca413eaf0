using System.Collections.Concurrent;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Engine.Searches;

/// <summary>
/// A fixed number of workspaces that keep their scratch memory. Past those, a request gets one that is thrown away
/// after it.
/// </summary>
internal sealed class WorkspacePool
{
    private readonly HashSet<Workspace> _own;
    private readonly ConcurrentStack<Workspace> _free;

    /// <param name="bytes">What all idle workspaces together may keep.</param>
    public WorkspacePool(int count, long bytes)
    {
        MostBytesOfOne = bytes / count;
        _own = [.. Enumerable.Range(0, count).Select(_ => new Workspace())];
        _free = new(_own);
    }

    /// <summary>A hub makes a workspace large with little effort. One that has grown past this is to be released.</summary>
    public long MostBytesOfOne { get; }

    public Workspace Take() => _free.TryPop(out Workspace? spare) ? spare : new();

    public void Return(Workspace workspace)
    {
        if (_own.Contains(workspace))
        {
            _free.Push(workspace);
        }
    }
}
