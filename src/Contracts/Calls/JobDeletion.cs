namespace Coterie.Contracts.Calls;

/// <summary>Deletes the jobs of a list one by one, so that each is as safe as a single deletion.</summary>
public static class JobDeletion
{
    private const int AtOnce = 16;

    /// <summary>Returns how many it has deleted.</summary>
    public static async Task<int> RunAsync(
        JobFilter filter,
        Func<JobFilter, CancellationToken, Task<ListPage<JobInfo>>> find,
        Func<string, string?, CancellationToken, Task> delete,
        CancellationToken cancellation)
    {
        if (filter is { Graph: null, State: null, Owner: null, Label: null, OlderThan: null })
        {
            throw new CoterieException(
                ErrorCodes.InvalidRequest, "Say which jobs to delete, by graph, state, owner, label or age; the graph * stands for all.");
        }

        int deleted = 0;
        foreach (JobInfo[] some in (await find(filter, cancellation)).Items.Chunk(AtOnce))
        {
            deleted += (await Task.WhenAll(some.Select(TryDeleteAsync))).Count(wasThere => wasThere);
        }

        return deleted;

        async Task<bool> TryDeleteAsync(JobInfo job)
        {
            try
            {
                await delete(job.Id, null, cancellation);
                return true;
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.UnknownJob)
            {
                // Somebody else was quicker.
                return false;
            }
        }
    }
}
