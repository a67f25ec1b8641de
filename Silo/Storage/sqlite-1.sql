-- Orleans' ADO.NET providers read their statements from this table. Keys, parameters and result columns are their contract.
CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);

-- A grain's key is a pair of numbers or a name. A write that names the wrong version changes nothing and returns no row.
CREATE TABLE osched_state (
  service text NOT NULL,
  kind text NOT NULL,
  n0 bigint NOT NULL,
  n1 bigint NOT NULL,
  name text NOT NULL,
  version integer NOT NULL,
  payload blob,
  PRIMARY KEY (service, kind, n0, n1, name)
);

INSERT INTO OrleansQuery VALUES
('WriteToStorageKey', '
  UPDATE osched_state SET payload = @PayloadBinary, version = version + 1
  WHERE service = @ServiceId AND kind = @GrainTypeString AND n0 = @GrainIdN0 AND n1 = @GrainIdN1
    AND name = coalesce(@GrainIdExtensionString, '''') AND version = @GrainStateVersion
  RETURNING version AS NewGrainStateVersion;
  INSERT INTO osched_state
  SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, coalesce(@GrainIdExtensionString, ''''), 1, @PayloadBinary
  WHERE @GrainStateVersion IS NULL
  ON CONFLICT DO NOTHING
  RETURNING version AS NewGrainStateVersion'),
('ReadFromStorageKey', '
  SELECT payload AS PayloadBinary, version AS Version FROM osched_state
  WHERE service = @ServiceId AND kind = @GrainTypeString AND n0 = @GrainIdN0 AND n1 = @GrainIdN1
    AND name = coalesce(@GrainIdExtensionString, '''')'),
('ClearStorageKey', '
  UPDATE osched_state SET payload = NULL, version = version + 1
  WHERE service = @ServiceId AND kind = @GrainTypeString AND n0 = @GrainIdN0 AND n1 = @GrainIdN1
    AND name = coalesce(@GrainIdExtensionString, '''') AND version = @GrainStateVersion
  RETURNING version'),
('DeleteStorageKey', '
  DELETE FROM osched_state
  WHERE service = @ServiceId AND kind = @GrainTypeString AND n0 = @GrainIdN0 AND n1 = @GrainIdN1
    AND name = coalesce(@GrainIdExtensionString, '''') AND version = @GrainStateVersion
  RETURNING version + 1');
