<Alloy>
  <Window title="Notes" onFocus="onFocus">
    <View class="column">
      <Label id="status" class="note"/>
      <Button class="primary" title="Add a note" onClick="onAdd"/>
      <Button id="sendNow" title="Send now" onClick="onSendNow"/>
      <ListView id="list" onItemclick="onChoose">
        <ListSection id="section"/>
      </ListView>
    </View>
    <Require src="toast"/>
  </Window>
</Alloy>
