using Coterie.Engine.Jobs;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Coterie.Tests.Engine;

public class StoredRecordTests
{
    [Fact]
    public async Task A_replaced_owner_reads_what_its_successor_stored_and_its_own_value_only_while_the_store_is_away()
    {
        using RewindableStorage storage = new();
        using StoredRecord<JobRecord> replaced = Open();
        using StoredRecord<JobRecord> successor = Open();
        await replaced.UpdateAsync(record => record with { Silos = 1 });
        Assert.Equal(1, (await replaced.ReadLatestAsync()).Silos);
        await successor.UpdateAsync(record => record with { Silos = 2 });
        Assert.Equal(1, (await replaced.ReadAsync()).Silos);

        storage.BeforeRead = _ => throw new IOException("The store is away.");
        Assert.Equal(1, (await replaced.ReadLatestAsync()).Silos);

        storage.BeforeRead = _ => Task.CompletedTask;
        Assert.Equal(2, (await replaced.ReadLatestAsync()).Silos);
        Assert.Equal(3, (await replaced.UpdateAsync(record => record with { Silos = record.Silos + 1 })).Silos);

        StoredRecord<JobRecord> Open() => new(
            new(storage, NullLogger<EnvelopeStore>.Instance), "job/1/record", () => JobJson.Default.JobRecord, JobRecord.Empty);
    }
}
