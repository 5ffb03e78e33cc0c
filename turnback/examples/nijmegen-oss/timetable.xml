<?xml version="1.0" encoding="UTF-8"?>
<!--
  Two lines, each twice an hour, from the start of the paper's blockage until after its end.
  The times at Nijmegen and Oss are those of the paper's table 3. The other times and the trains' data are assumed.
-->
<railml xmlns="https://www.railml.org/schemas/2018" version="2.4">
  <infrastructure id="stations">
    <operationControlPoints>
      <ocp id="Nm" code="Nm" name="Nijmegen"/>
      <ocp id="Nmd" code="Nmd" name="Nijmegen Dukenburg"/>
      <ocp id="Wc" code="Wc" name="Wijchen"/>
      <ocp id="Rvs" code="Rvs" name="Ravenstein"/>
      <ocp id="O" code="O" name="Oss"/>
      <ocp id="Hto" code="Hto" name="'s-Hertogenbosch Oost"/>
    </operationControlPoints>
  </infrastructure>
  <rollingstock id="stock">
    <vehicles>
      <vehicle id="IC_unit" length="160" speed="140"/>
      <vehicle id="SP_unit" length="100" speed="140"/>
    </vehicles>
    <formations>
      <formation id="IC_train">
        <trainOrder><vehicleRef orderNumber="1" vehicleRef="IC_unit"/></trainOrder>
        <trainEngine trainMaxAcceleration="0.7" trainMeanAcceleration="0.5"/>
        <trainBrakes brakeType="compressedAir" airBrakeApplicationPosition="R" regularBrakeMass="300" emergencyBrakeMass="400" meanDeceleration="0.7"/>
      </formation>
      <formation id="SP_train">
        <trainOrder><vehicleRef orderNumber="1" vehicleRef="SP_unit"/></trainOrder>
        <trainEngine trainMaxAcceleration="1.1" trainMeanAcceleration="0.9"/>
        <trainBrakes brakeType="compressedAir" airBrakeApplicationPosition="R" regularBrakeMass="300" emergencyBrakeMass="400" meanDeceleration="0.8"/>
      </formation>
    </formations>
  </rollingstock>
  <timetable id="timetable">
    <categories>
      <category id="IC" code="IC" name="Intercity" trainUsage="passenger"/>
      <category id="SP" code="SP" name="Sprinter" trainUsage="passenger"/>
    </categories>
    <trainParts>
      <trainPart id="part4417" trainNumber="4417" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="05:53:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="05:57:30" departure="05:58:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:01:30" departure="06:02:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:07:00" departure="06:07:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:13:00" departure="06:14:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:24:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4418" trainNumber="4418" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="06:03:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:13:00" departure="06:14:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:19:30" departure="06:20:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:25:00" departure="06:25:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:29:30" departure="06:30:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:35:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3618" trainNumber="3618" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="06:15:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:25:00" departure="06:26:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="06:30:45"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="06:34:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="06:37:30"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:44:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3617" trainNumber="3617" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="06:18:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:21:40"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:24:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:27:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:32:00" departure="06:33:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:42:30"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4419" trainNumber="4419" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="06:23:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:27:30" departure="06:28:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:31:30" departure="06:32:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:37:00" departure="06:37:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:43:00" departure="06:44:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:54:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4420" trainNumber="4420" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="06:33:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:43:00" departure="06:44:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:49:30" departure="06:50:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:55:00" departure="06:55:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:59:30" departure="07:00:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:05:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3620" trainNumber="3620" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="06:45:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="06:55:00" departure="06:56:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:00:45"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:04:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:07:30"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:14:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3619" trainNumber="3619" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="06:48:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:51:40"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:54:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="06:57:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:02:00" departure="07:03:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:12:30"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4421" trainNumber="4421" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="06:53:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="06:57:30" departure="06:58:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:01:30" departure="07:02:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:07:00" departure="07:07:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:13:00" departure="07:14:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:24:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4422" trainNumber="4422" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="07:03:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:13:00" departure="07:14:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:19:30" departure="07:20:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:25:00" departure="07:25:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:29:30" departure="07:30:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:35:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3622" trainNumber="3622" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="07:15:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:25:00" departure="07:26:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:30:45"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:34:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="07:37:30"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:44:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3621" trainNumber="3621" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="07:18:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:21:40"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:24:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:27:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:32:00" departure="07:33:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:42:30"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4423" trainNumber="4423" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="07:23:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:27:30" departure="07:28:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:31:30" departure="07:32:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:37:00" departure="07:37:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:43:00" departure="07:44:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:54:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4424" trainNumber="4424" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="07:33:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:43:00" departure="07:44:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:49:30" departure="07:50:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:55:00" departure="07:55:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:59:30" departure="08:00:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:05:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3624" trainNumber="3624" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="07:45:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="07:55:00" departure="07:56:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:00:45"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:04:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:07:30"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:14:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3623" trainNumber="3623" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="07:48:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:51:40"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:54:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="07:57:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:02:00" departure="08:03:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:12:30"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4425" trainNumber="4425" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="07:53:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="07:57:30" departure="07:58:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:01:30" departure="08:02:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:07:00" departure="08:07:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:13:00" departure="08:14:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:24:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4426" trainNumber="4426" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="08:03:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:13:00" departure="08:14:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:19:30" departure="08:20:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:25:00" departure="08:25:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:29:30" departure="08:30:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:35:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3626" trainNumber="3626" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="08:15:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:25:00" departure="08:26:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:30:45"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:34:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="2"><times scope="scheduled" departure="08:37:30"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:44:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part3625" trainNumber="3625" line="IC3600" categoryRef="IC">
        <formationTT formationRef="IC_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="08:18:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="08:21:40"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="08:24:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="pass" trackInfo="1"><times scope="scheduled" departure="08:27:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:32:00" departure="08:33:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:42:30"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4427" trainNumber="4427" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="1"><times scope="scheduled" departure="08:23:00"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:27:30" departure="08:28:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:31:30" departure="08:32:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:37:00" departure="08:37:30"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:43:00" departure="08:44:00"/></ocpTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="1"><times scope="scheduled" arrival="08:54:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="part4428" trainNumber="4428" line="SP4400" categoryRef="SP">
        <formationTT formationRef="SP_train"/>
        <ocpsTT>
          <ocpTT ocpRef="Hto" ocpType="stop" trackInfo="2"><times scope="scheduled" departure="08:33:00"/></ocpTT>
          <ocpTT ocpRef="O" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:43:00" departure="08:44:00"/></ocpTT>
          <ocpTT ocpRef="Rvs" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:49:30" departure="08:50:00"/></ocpTT>
          <ocpTT ocpRef="Wc" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:55:00" departure="08:55:30"/></ocpTT>
          <ocpTT ocpRef="Nmd" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="08:59:30" departure="09:00:00"/></ocpTT>
          <ocpTT ocpRef="Nm" ocpType="stop" trackInfo="2"><times scope="scheduled" arrival="09:05:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
    </trainParts>
    <trains>
      <train id="train4417" type="operational" trainNumber="4417">
        <trainPartSequence sequence="1"><trainPartRef ref="part4417"/></trainPartSequence>
      </train>
      <train id="train4418" type="operational" trainNumber="4418">
        <trainPartSequence sequence="1"><trainPartRef ref="part4418"/></trainPartSequence>
      </train>
      <train id="train3618" type="operational" trainNumber="3618">
        <trainPartSequence sequence="1"><trainPartRef ref="part3618"/></trainPartSequence>
      </train>
      <train id="train3617" type="operational" trainNumber="3617">
        <trainPartSequence sequence="1"><trainPartRef ref="part3617"/></trainPartSequence>
      </train>
      <train id="train4419" type="operational" trainNumber="4419">
        <trainPartSequence sequence="1"><trainPartRef ref="part4419"/></trainPartSequence>
      </train>
      <train id="train4420" type="operational" trainNumber="4420">
        <trainPartSequence sequence="1"><trainPartRef ref="part4420"/></trainPartSequence>
      </train>
      <train id="train3620" type="operational" trainNumber="3620">
        <trainPartSequence sequence="1"><trainPartRef ref="part3620"/></trainPartSequence>
      </train>
      <train id="train3619" type="operational" trainNumber="3619">
        <trainPartSequence sequence="1"><trainPartRef ref="part3619"/></trainPartSequence>
      </train>
      <train id="train4421" type="operational" trainNumber="4421">
        <trainPartSequence sequence="1"><trainPartRef ref="part4421"/></trainPartSequence>
      </train>
      <train id="train4422" type="operational" trainNumber="4422">
        <trainPartSequence sequence="1"><trainPartRef ref="part4422"/></trainPartSequence>
      </train>
      <train id="train3622" type="operational" trainNumber="3622">
        <trainPartSequence sequence="1"><trainPartRef ref="part3622"/></trainPartSequence>
      </train>
      <train id="train3621" type="operational" trainNumber="3621">
        <trainPartSequence sequence="1"><trainPartRef ref="part3621"/></trainPartSequence>
      </train>
      <train id="train4423" type="operational" trainNumber="4423">
        <trainPartSequence sequence="1"><trainPartRef ref="part4423"/></trainPartSequence>
      </train>
      <train id="train4424" type="operational" trainNumber="4424">
        <trainPartSequence sequence="1"><trainPartRef ref="part4424"/></trainPartSequence>
      </train>
      <train id="train3624" type="operational" trainNumber="3624">
        <trainPartSequence sequence="1"><trainPartRef ref="part3624"/></trainPartSequence>
      </train>
      <train id="train3623" type="operational" trainNumber="3623">
        <trainPartSequence sequence="1"><trainPartRef ref="part3623"/></trainPartSequence>
      </train>
      <train id="train4425" type="operational" trainNumber="4425">
        <trainPartSequence sequence="1"><trainPartRef ref="part4425"/></trainPartSequence>
      </train>
      <train id="train4426" type="operational" trainNumber="4426">
        <trainPartSequence sequence="1"><trainPartRef ref="part4426"/></trainPartSequence>
      </train>
      <train id="train3626" type="operational" trainNumber="3626">
        <trainPartSequence sequence="1"><trainPartRef ref="part3626"/></trainPartSequence>
      </train>
      <train id="train3625" type="operational" trainNumber="3625">
        <trainPartSequence sequence="1"><trainPartRef ref="part3625"/></trainPartSequence>
      </train>
      <train id="train4427" type="operational" trainNumber="4427">
        <trainPartSequence sequence="1"><trainPartRef ref="part4427"/></trainPartSequence>
      </train>
      <train id="train4428" type="operational" trainNumber="4428">
        <trainPartSequence sequence="1"><trainPartRef ref="part4428"/></trainPartSequence>
      </train>
    </trains>
  </timetable>
</railml>
