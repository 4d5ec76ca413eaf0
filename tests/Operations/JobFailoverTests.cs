using System.Text.Json;
using Coterie.Tests.Grains;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class JobFailoverTests : IDisposable
{
    private const string Request = """{"method":"leiden","iterations":25}""";

    private readonly ProcessCluster _cluster = new();

    [Fact]
    public async Task A_job_resumes_with_the_same_result_after_kill_9_of_a_workers_silo_and_of_its_coordinators()
    {
        await _cluster.StartAsync(1);
        string first = _cluster.Silos[0].Url;
        await _cluster.PutAsync(0, "g", JobTests.SharedOut);
        string expected = await FinishAsync(first, await StartAsync(first), resumes: 0);

        // The job starts while there is one silo, so its coordinator is there. Then one of the others dies, and then that one.
        string blocker = await StartAsync(first, """{"method":"leiden","iterations":1000000}""");
        string job = await StartAsync(first);
        await Task.WhenAll(_cluster.StartSiloAsync(1), _cluster.StartSiloAsync(2));
        await _cluster.AwaitSilosAsync(0, 3);
        string survivor = _cluster.Silos[1].Url;
        (await _cluster.Http.DeleteAsync($"{first}/v1/jobs/{blocker}")).EnsureSuccessStatusCode();

        // Silos that have only just joined may cost the job an attempt.
        int early = await AwaitCheckpointAsync(survivor, job, resumes: 0);
        _cluster.Silos[2].Kill();
        Assert.Equal(early + 1, await AwaitCheckpointAsync(survivor, job, resumes: early + 1));
        _cluster.Silos[0].Kill();
        Assert.Equal(expected, await FinishAsync(survivor, job, resumes: early + 2));
    }

    [Fact]
    public async Task A_job_resumes_with_the_same_result_after_kill_9_of_the_only_silo()
    {
        using TempFolder folder = new();
        string expected;
        string job;
        using (ServerProcess server = await ServerProcess.StartAsync(["--data", folder.Root]))
        {
            await _cluster.Http.PutAsync(server.Url + "/v1/graphs/g", new StringContent(JobTests.SharedOut));
            expected = await FinishAsync(server.Url, await StartAsync(server.Url), resumes: 0);
            job = await StartAsync(server.Url);
            await AwaitCheckpointAsync(server.Url, job, resumes: 0);
        }

        using ServerProcess again = await ServerProcess.StartAsync(["--data", folder.Root, "--threads", "8"]);
        Assert.Equal(expected, await FinishAsync(again.Url, job, resumes: 1));
    }

    public void Dispose() => _cluster.Dispose();

    private async Task<JsonElement> GetAsync(string url) => JsonElement.Parse(await _cluster.Http.GetStringAsync(url));

    private async Task<string> StartAsync(string server, string request = Request) =>
        (await _cluster.Http.PostAsync(server + "/v1/graphs/g/jobs", new StringContent(request))).Headers.Location!.ToString()
            .Split('/')[^1];

    /// <summary>Waits for at least so many resumes, and returns their number.</summary>
    private async Task<int> AwaitCheckpointAsync(string server, string id, int resumes)
    {
        int seen = 0;
        await Eventually.HoldsAsync(
            async () =>
            {
                JsonElement job = await GetAsync($"{server}/v1/jobs/{id}");
                seen = job.GetProperty("resumes").GetInt32();
                return seen >= resumes && job.GetProperty("checkpoint").GetString() is not null;
            },
            "the job has a checkpoint");
        return seen;
    }

    private async Task<string> FinishAsync(string server, string id, int resumes)
    {
        JsonElement job = await GetAsync($"{server}/v1/jobs/{id}?wait=110");
        Assert.Equal(("succeeded", resumes), (job.GetProperty("state").GetString(), job.GetProperty("resumes").GetInt32()));
        Assert.Equal(resumes > 0, job.GetProperty("resumedFrom").GetString() is not null);
        return await _cluster.Http.GetStringAsync($"{server}/v1/jobs/{id}/result?format=csv&level=0")
            + await _cluster.Http.GetStringAsync($"{server}/v1/jobs/{id}/result?format=csv");
    }
}
