<Alloy>
  <TabGroup>
    <Tab id="libraryTab" title="Library">
      <Require src="library" onAdd="onAddBook" onChoose="onChooseBook"/>
    </Tab>
    <Tab title="Discover">
      <Require src="discover"/>
    </Tab>
    <Tab id="notesTab" title="Notes">
      <Require src="notes" onAdd="onAddNote" onChoose="onChooseNote"/>
    </Tab>
    <Tab title="Memory">
      <Require src="memory"/>
    </Tab>
  </TabGroup>
</Alloy>
