<!-- For WinSW, which runs any program as a Windows service.
     Untried: see docs/operation/deployment.md. -->
<service>
  <id>towerwatch</id>
  <name>towerwatch station</name>
  <description>Records a tower's sensors and delivers to its server.</description>
  <executable>C:\towerwatch\venv\Scripts\towerwatch.exe</executable>
  <arguments>acquire C:\towerwatch\tower.toml --server https://towers.example.org</arguments>
  <env name="TOWERWATCH_DATA_DIR" value="C:\towerwatch\data"/>
  <env name="TOWERWATCH_TOKEN" value="tw_..."/>
  <serviceaccount>
    <domain>NT AUTHORITY</domain>
    <user>LocalService</user>
  </serviceaccount>
  <startmode>Automatic</startmode>
  <onfailure action="restart" delay="5 sec"/>
  <stoptimeout>30 sec</stoptimeout>
  <logpath>C:\towerwatch\data</logpath>
  <log mode="roll"/>
</service>
